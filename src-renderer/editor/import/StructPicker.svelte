<!-- @component Chooses one of a description's structs: from a list when they are few, and by searching when not. -->
<script lang="ts">
  import ComboInput from '../../controls/ComboInput.svelte';
  import { type Completion, matching } from '../../controls/completion';
  import { plural } from '../../numbers';
  import Setting from './Setting.svelte';

  interface Props {
    label: string;
    structs: string[];
    value: string | undefined;
    /** Whether choosing no struct is allowed too. */
    optional?: boolean;
    onchoose: (struct: string | undefined) => void;
  }

  const { label, structs, value, optional = false, onchoose }: Props = $props();

  const MOST_LISTED = 20;

  const chosen = $derived(structs.find((name) => name === value));
  const suggestions = $derived(structs.map((text) => ({ text })));
  let typed = $derived(chosen ?? '');

  function complete(text: string, _caret: number, asked: boolean): Completion {
    return { from: 0, to: text.length, options: matching(suggestions, asked && text === chosen ? '' : text.trim()) };
  }

  function take(text: string): void {
    if (structs.includes(text)) onchoose(text);
    else if (optional && text === '') onchoose(undefined);
  }
</script>

<Setting {label}>
  {#if structs.length > MOST_LISTED}
    <ComboInput
      bind:value={typed}
      placeholder={optional ? 'none' : `Search ${plural(structs.length, 'struct')}`}
      {complete}
      ontext={take}
      onfocus={({ currentTarget }) => currentTarget.select()}
      onblur={() => (typed = chosen ?? '')}
    />
  {:else}
    <select
      disabled={structs.length < (optional ? 2 : 1)}
      bind:value={() => chosen ?? null, (name) => onchoose(name ?? undefined)}
    >
      {#if optional}<option value={null}>none</option>{/if}
      {#each structs as name (name)}<option>{name}</option>{/each}
    </select>
  {/if}
</Setting>
