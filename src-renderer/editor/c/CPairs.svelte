<!-- @component Which value of a tag stands for which message. Each pair is written `VALUE=NAME`. -->
<script lang="ts">
  import Icon from '../../controls/Icon.svelte';

  interface Props {
    pairs: string[];
    /** The union members and structs that a value can be paired with. */
    messages: string[];
    onchange: (pairs: string[]) => void;
  }

  const { pairs, messages, onchange }: Props = $props();

  const rows = $derived(
    pairs.map((pair) => ({ value: pair.slice(0, pair.lastIndexOf('=')), name: pair.slice(pair.lastIndexOf('=') + 1) })),
  );
  /** The last line, which becomes a pair once it has both its halves. */
  let fresh = $state({ value: '', name: '' });

  function set(index: number, value: string, name: string): void {
    onchange(value.trim() === '' ? pairs.toSpliced(index, 1) : pairs.with(index, `${value.trim()}=${name}`));
  }

  function add(): void {
    if (fresh.value.trim() === '' || fresh.name === '') return;
    onchange([...pairs, `${fresh.value.trim()}=${fresh.name}`]);
    fresh = { value: '', name: '' };
  }
</script>

<div class="pairs" role="group" aria-label="Messages">
  {#each rows as { value, name }, index (index)}
    <input
      class="mono"
      aria-label="Value for {name}"
      title={value}
      spellcheck="false"
      {value}
      onchange={({ currentTarget }) => set(index, currentTarget.value, name)}
    />
    <select aria-label="Message for {value}" bind:value={() => name, (chosen) => set(index, value, chosen)}>
      {#each messages as message (message)}<option>{message}</option>{/each}
    </select>
    <button class="icon" aria-label="Remove {value}" onclick={() => set(index, '', name)}>
      <Icon name="close" size={12} />
    </button>
  {/each}
  <input
    class="mono"
    aria-label="New value"
    placeholder="value"
    spellcheck="false"
    bind:value={fresh.value}
    onchange={add}
  />
  <select aria-label="New message" class:muted={fresh.name === ''} bind:value={fresh.name} onchange={add}>
    <option value="">message</option>
    {#each messages as message (message)}<option>{message}</option>{/each}
  </select>
</div>

<style>
  .pairs {
    display: grid;
    grid-template-columns: minmax(0, 1fr) minmax(0, 1fr) auto;
    gap: 2px 4px;
    margin: 2px 0;
  }

  input,
  select {
    padding-left: 6px;
    text-overflow: ellipsis;
  }
</style>
