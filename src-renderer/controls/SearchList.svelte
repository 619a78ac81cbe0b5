<!-- @component A search box over a list. The keyboard stays in the box, and the arrow keys move through the list. -->
<script lang="ts" generics="Item">
  import type { Snippet } from 'svelte';
  import { clamp } from '../numbers';

  interface Props {
    /** What the list holds, in the plural. */
    label: string;
    placeholder: string;
    items: Item[];
    /** Names an item for as long as it is listed. */
    keyOf: (item: Item) => string;
    /** The text that is searched, if it is more than the key. */
    textOf?: (item: Item) => string;
    /** The key of the marked item. */
    marked: string | undefined;
    onmark: (item: Item | undefined) => void;
    /** This is called for Enter and a double click, or with `atOnce` for any click. */
    onchoose: (item: Item) => void;
    atOnce?: boolean;
    row: Snippet<[Item]>;
  }

  const { label, placeholder, items, keyOf, textOf = keyOf, marked, onmark, onchoose, atOnce, row }: Props = $props();

  const STEPS: Record<string, number | undefined> = { ArrowDown: 1, ArrowUp: -1, PageDown: 8, PageUp: -8 };

  const id = $props.id();
  let query = $state('');

  const found = $derived(search(query));
  const index = $derived(found.findIndex((item) => keyOf(item) === marked));

  /** Punctuation is ignored, so that `crc16` finds `CRC-16`. An item that is named just so comes first. */
  function search(typed: string): Item[] {
    const plain = (text: string): string => text.toLowerCase().replace(/[-_/.,]/g, '');
    const words = plain(typed).split(/\s+/);
    const isExact = (item: Item): number => Number(plain(keyOf(item)) === plain(typed.trim()));
    return items
      .filter((item) => words.every((word) => plain(textOf(item)).includes(word)))
      .sort((a, b) => isExact(b) - isExact(a));
  }

  function keydown(event: KeyboardEvent): void {
    const step = STEPS[event.key];
    if (event.isComposing || (!step && event.key !== 'Enter')) return;
    event.preventDefault();
    if (step) onmark(found[clamp(index + step, 0, found.length - 1)]);
    else if (index >= 0) onchoose(found[index]);
  }
</script>

<input
  role="combobox"
  aria-label={placeholder}
  aria-expanded={found.length > 0}
  aria-controls={id}
  aria-activedescendant={index >= 0 ? `${id}-${index}` : undefined}
  spellcheck="false"
  {placeholder}
  bind:value={query}
  oninput={() => onmark(found[0])}
  onkeydown={keydown}
/>
<div
  {id}
  class="list"
  role="listbox"
  aria-label={label}
  tabindex="-1"
  hidden={found.length === 0}
  onmousedown={(event) => event.preventDefault()}
  {@attach (list) => list.children[index]?.scrollIntoView({ block: 'nearest' })}
>
  {#each found as item, at (keyOf(item))}
    <!-- svelte-ignore a11y_click_events_have_key_events, a11y_interactive_supports_focus (the box has the keys) -->
    <div
      id="{id}-{at}"
      role="option"
      aria-selected={at === index}
      onclick={() => (atOnce ? onchoose(item) : onmark(item))}
      ondblclick={() => onchoose(item)}
    >
      {@render row(item)}
    </div>
  {/each}
</div>
{#if found.length === 0}<p class="muted" role="status">Nothing has that in its name.</p>{/if}

<style>
  input {
    flex: none;
  }

  .list,
  p {
    height: var(--list-height, auto);
    max-height: min(340px, 55vh);
    margin-top: 6px;
    outline: none;
    overflow-y: auto;
  }

  p {
    padding: 4px 8px;
  }

  [role='option'] {
    display: flex;
    align-items: center;
    gap: 10px;
    height: 26px;
    padding: 0 8px;
    border-radius: 4px;
    white-space: nowrap;
  }

  [role='option']:hover {
    background: var(--hover);
  }

  [role='option'][aria-selected='true'] {
    --text-muted: white;
    --warning: white;
    background: var(--accent);
    color: white;
  }
</style>
