<!-- @component The file's tables as tabs, with their rows as they are found. A file of one table has no such bar. -->
<script lang="ts">
  import { onMount, tick } from 'svelte';
  import Icon from '../controls/Icon.svelte';
  import { grouped, plural } from '../numbers';
  import { commands } from '../state/commands';
  import { doc } from '../state/document.svelte';
  import TableFinder from './TableFinder.svelte';
  import { describe, listedTables } from './table-list';

  /** With more tables than this, those that have no rows are left to the finder. */
  const MOST_WITH_EMPTY = 8;

  let strip = $state<HTMLElement>();
  let stripWidth = $state(0);

  const all = $derived(listedTables(doc.tables, doc.status.tables));
  const tabs = $derived(
    all.length > MOST_WITH_EMPTY
      ? all.filter(({ name, rows, summary }) => rows > 0 || summary || name === doc.tableName)
      : all,
  );
  const current = $derived(tabs.findIndex(({ name }) => name === doc.tableName));

  async function show(index: number): Promise<void> {
    const hadFocus = strip?.contains(document.activeElement);
    if (tabs.length > 1) await doc.showTable(tabs[(index + tabs.length) % tabs.length].name);
    await tick();
    if (hadFocus) strip?.querySelector<HTMLElement>('[aria-selected=true]')?.focus();
  }

  function keydown(event: KeyboardEvent): void {
    const index = { ArrowLeft: current - 1, ArrowRight: current + 1, Home: 0, End: -1 }[event.key];
    if (index === undefined) return;
    event.preventDefault();
    void show(index);
  }

  /** Changes when the current tab may have been pushed out of view, as by a count that gains a digit. */
  const arrangement = $derived(`${stripWidth} ${tabs.slice(0, current + 1).map(({ rows }) => String(rows).length)}`);

  $effect(() => {
    void arrangement;
    strip?.children[current]?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  });

  onMount(() =>
    commands.on({ 'next-table': () => void show(current + 1), 'previous-table': () => void show(current - 1) }),
  );
</script>

{#if all.length > 1}
  <div class="bar" data-part>
    <div
      class="strip"
      role="tablist"
      aria-label="Tables"
      bind:this={strip}
      bind:clientWidth={stripWidth}
      onwheel={({ currentTarget, deltaY }) => (currentTarget.scrollLeft += deltaY)}
    >
      {#each tabs as table, index (table.name)}
        <button
          class={['quiet', table.kind, { empty: table.rows === 0 && !table.pending }]}
          role="tab"
          aria-selected={index === current}
          aria-label="{table.name}, {table.pending ? 'summary' : plural(table.rows, 'row')}{table.filtered
            ? ', filtered'
            : ''}"
          tabindex={index === current ? 0 : -1}
          title={describe(table)}
          onclick={() => doc.showTable(table.name)}
          onkeydown={keydown}
        >
          <span class="name ellipsis">{table.name}</span>
          {#if !table.pending}<span class="count">{grouped(table.rows)}</span>{/if}
          {#if table.filtered}<Icon name="filter" size={12} />{/if}
        </button>
      {/each}
    </div>
    <TableFinder tables={all} />
  </div>
{/if}

<style>
  .bar {
    display: flex;
    flex: none;
    align-items: center;
    gap: 4px;
    height: 32px;
    padding-right: 6px;
    border-bottom: 1px solid var(--line);
    background: var(--surface-bar);
  }

  .strip {
    display: flex;
    flex: 1;
    align-self: stretch;
    min-width: 0;
    overflow-x: auto;
    scroll-padding-inline: 48px;
    scrollbar-width: none;
    mask-image: linear-gradient(to left, transparent, black 12px);
  }

  button {
    height: auto;
    padding: 0 11px;
    border: 0;
    border-right: 1px solid var(--line);
    border-radius: 0;
    outline-offset: -2px;
  }

  [aria-selected='true'] {
    background-color: var(--surface);
    box-shadow: inset 0 -2px var(--accent-text);
  }

  .name {
    max-width: 180px;
    font-weight: 500;
  }

  .count,
  .empty .name {
    color: var(--text-muted);
  }

  .count {
    font-size: 11px;
    font-variant-numeric: tabular-nums;
  }

  .skipped:not(.empty) .count {
    color: var(--warning);
  }

  button :global(svg) {
    color: var(--accent-text);
  }
</style>
