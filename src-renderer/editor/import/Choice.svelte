<!-- @component One setting of an import, chosen from a list. `choices` gives the words for each value. -->
<script lang="ts" generics="Value extends string">
  import Setting from './Setting.svelte';

  interface Props {
    label: string;
    value: Value;
    choices: Partial<Record<Value, string>>;
    onchoose: (value: Value) => void;
  }

  const { label, value, choices, onchoose }: Props = $props();
</script>

<Setting {label}>
  <select bind:value={() => value, onchoose}>
    {#each Object.entries(choices) as [choice, words] (choice)}<option value={choice}>{words}</option>{/each}
  </select>
</Setting>
