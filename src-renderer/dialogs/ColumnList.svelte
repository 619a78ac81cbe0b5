<!-- @component Ticks columns on and off. Only the lines in view exist, since a table may have 16,384 columns. -->
<script lang="ts">
  import Icon from '../controls/Icon.svelte';
  import { typeLine } from '../type-line';
  import { clamp, grouped } from '../numbers';
  import { doc } from '../state/document.svelte';
  import { reveal } from '../viewport/scroll';

  interface Props {
    chosen: ReadonlySet<number>;
    /** The greatest number of lines in view. */
    lines: number;
    onchange: (columns: number[], chosen: boolean) => void;
  }

  const { chosen, lines, onchange }: Props = $props();

  const LINE = 26;
  const id = $props.id();

  let list: HTMLElement;
  let search = $state('');
  let scrollTop = $state(0);
  let current = $state(0);

  const height = $derived(clamp(doc.columns.length, 2, lines) * LINE);
  const matches = $derived.by(() => {
    const part = search.trim().toLowerCase();
    return doc.columns.flatMap(({ name }, column) => (name.toLowerCase().includes(part) ? [column] : []));
  });
  const first = $derived(Math.max(0, Math.floor(scrollTop / LINE) - lines));
  const drawn = $derived(matches.slice(first, first + 3 * lines));

  function moveTo(line: number): void {
    current = clamp(line, 0, matches.length - 1);
    const extent = { total: matches.length * LINE, visible: height, first: list.scrollTop };
    list.scrollTop = reveal(extent, current * LINE, (current + 1) * LINE);
  }

  /** Toggles a line. With `through`, as for Shift, every line from the current one to this takes its new state. */
  function toggle(line: number, through = false): void {
    const from = through ? current : line;
    onchange(matches.slice(Math.min(from, line), Math.max(from, line) + 1), !chosen.has(matches[line]));
    current = line;
  }

  function keydown(event: KeyboardEvent): void {
    const steps = { ArrowUp: -1, ArrowDown: 1, PageUp: -lines, PageDown: lines, Home: -Infinity, End: Infinity };
    if (event.key === ' ') toggle(current);
    else if (event.key in steps) moveTo(current + steps[event.key as keyof typeof steps]);
    else return;
    event.preventDefault();
  }
</script>

<div class="columns">
  <div class="tools">
    <input
      aria-label="Search columns"
      placeholder="Search columns"
      spellcheck="false"
      bind:value={search}
      oninput={() => moveTo(0)}
    />
    <span class="muted" role="status">{grouped(chosen.size)} of {grouped(doc.columns.length)}</span>
    <button type="button" class="link" onclick={() => onchange(matches, true)}>All</button>
    <button type="button" class="link" onclick={() => onchange(matches, false)}>None</button>
  </div>
  <div
    class="list"
    role="listbox"
    tabindex="0"
    aria-label="Columns"
    aria-multiselectable="true"
    aria-activedescendant={drawn.includes(matches[current]) ? `${id}-${current}` : undefined}
    style:height="{height}px"
    bind:this={list}
    onscroll={() => (scrollTop = list.scrollTop)}
    onkeydown={keydown}
  >
    <div role="presentation" style:height="{matches.length * LINE}px" style:padding-top="{first * LINE}px">
      {#each drawn as column, index (column)}
        {@const info = doc.columns[column]}
        <!-- The list has the focus and the keys. -->
        <!-- svelte-ignore a11y_click_events_have_key_events, a11y_interactive_supports_focus -->
        <div
          id="{id}-{first + index}"
          class={['option', { current: first + index === current }]}
          role="option"
          aria-selected={chosen.has(column)}
          aria-posinset={first + index + 1}
          aria-setsize={matches.length}
          style:height="{LINE}px"
          onclick={({ shiftKey }) => toggle(first + index, shiftKey)}
        >
          <span class="box"><Icon name="check" size={12} /></span>
          <span class="colour" style:background={doc.colourOf(info.field)}></span>
          <span class="name ellipsis">{info.name}</span>
          <span class="type mono muted ellipsis">{typeLine(info)}</span>
        </div>
      {/each}
    </div>
  </div>
  {#if matches.length === 0}<p class="muted">No column has that in its name.</p>{/if}
</div>

<style>
  .columns {
    position: relative;
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 8px;
  }

  .tools {
    display: flex;
    align-items: center;
    gap: 12px;
    font-variant-numeric: tabular-nums;
    white-space: nowrap;
  }

  input {
    flex: 1;
  }

  .list {
    box-sizing: content-box;
    overflow-anchor: none;
    overflow-y: auto;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    outline: none;
    background: var(--surface);
  }

  .option {
    display: flex;
    align-items: center;
    gap: 8px;
    padding: 0 10px 0 8px;
  }

  .option:hover {
    background: var(--hover);
  }

  .list:focus-visible .current {
    border-radius: 5px;
    box-shadow: inset 0 0 0 2px var(--accent-text);
  }

  .box {
    display: grid;
    flex: none;
    place-content: center;
    width: 13px;
    height: 13px;
    border: 1px solid var(--text-muted);
    border-radius: 3px;
    color: transparent;
  }

  [aria-selected='true'] .box {
    border-color: var(--accent);
    background: var(--accent);
    color: white;
  }

  .colour {
    flex: none;
    width: 3px;
    height: 14px;
    border-radius: 2px;
  }

  .type {
    margin-left: auto;
    font-size: 11px;
  }

  p {
    position: absolute;
    inset: 50px 0 auto;
    text-align: center;
  }
</style>
