<!-- @component The fields of the record or the header, in order, with the ways to move among them and to move them. -->
<script lang="ts">
  import { tick, untrack } from 'svelte';
  import { SvelteSet } from 'svelte/reactivity';
  import type { FieldInfo, LayoutPath } from '../../src-main/protocol';
  import Icon from '../controls/Icon.svelte';
  import { doc } from '../state/document.svelte';
  import { layout } from '../state/layout.svelte';
  import { selection } from '../state/selection.svelte';
  import { tableHolding } from '../tables/table-list';
  import { editorView, type RowPart } from './editor-view.svelte';
  import { FieldDrag } from './field-drag.svelte';
  import { fieldRows, rowHolding, stepTarget, type FieldRow, type RowAction } from './field-rows';
  import FieldLine from './FieldLine.svelte';
  import FieldOptions from './FieldOptions.svelte';
  import LayoutMistake from './LayoutMistake.svelte';
  import LazyBlock from './LazyBlock.svelte';
  import { fitLine, indentOf, typeColumn } from './line-fit';
  import { fieldPath, freeName, startsWith, type OutlineField, type Section } from './outline';
  import { insertField, moveField, pathAfterMove, removeField } from './text-edits';

  interface Props {
    section: Section;
    fields: OutlineField[];
    infos: FieldInfo[] | undefined;
  }

  const { section, fields, infos }: Props = $props();

  const ROW_HEIGHT = 28;
  const REMOVE_WIDTH = 18;
  const BLOCK_ROWS = 24;

  const id = $props.id();
  const folded = new SvelteSet<string>();
  let list: HTMLElement;
  let width = $state(0);
  /** The one row that Tab stops in. Arrows reach the others. */
  let activeKey = $state('0');
  /** The row whose options are open. */
  let openKey = $state<string | null>(null);
  /** The row last sent the focus, which must exist to take it. */
  let reached = $state<string>();

  const rows = $derived(fieldRows(section, fields, infos, folded));
  const blocks = $derived(
    Array.from({ length: Math.ceil(rows.length / BLOCK_ROWS) }, (_, n) =>
      rows.slice(n * BLOCK_ROWS, (n + 1) * BLOCK_ROWS),
    ),
  );
  const active = $derived((rows.find(({ key, field }) => field && key === activeKey) ?? rows[0]).key);
  const faulty = $derived(rowHolding(rows, layout.fault?.path));
  const selectedField = $derived(
    doc.shown?.kind !== 'skipped' && doc.shown?.section === section
      ? doc.columns[selection.column ?? 0]?.field
      : undefined,
  );
  const selected = $derived(rowHolding(rows, selectedField && fieldPath(section, selectedField))?.key);
  const digits = $derived(String(rows.reduce((most, { info }) => Math.max(most, info?.offset ?? 0), 10)).length);
  const gripWidth = $derived(Math.ceil(digits * 6.6) + 18);
  const room = $derived(width - gripWidth - REMOVE_WIDTH);
  const column = $derived(typeColumn(rows, room));
  const drag = new FieldDrag((from, before) => move(rows[from], rows[before], 'name'));

  const rowAt = (path: LayoutPath): FieldRow | undefined => rows.find((row) => row.path.join() === path.join());
  const elementOf = (key: string | undefined): Element | null => list.querySelector(`[data-key="${key}"]`);

  function focus(path: LayoutPath, part: RowPart): void {
    editorView.wanted = { path, part };
  }

  function move(row: FieldRow, before: FieldRow | undefined, part: RowPart): void {
    if (!before || startsWith(before.path, row.path)) return;
    const path = pathAfterMove(row.path, before.path);
    layout.edit(moveField(layout.text, row.path, before.path));
    openKey = openKey === row.key ? (rowAt(path)?.key ?? null) : null;
    focus(path, part);
  }

  function act(row: FieldRow, action: RowAction, part: RowPart): void {
    const index = rows.findIndex(({ key }) => key === row.key);
    const after = row.path.with(-1, row.indexes[row.indexes.length - 1] + 1);
    if (action === 'previous' || action === 'next') {
      const neighbour = rows[index + (action === 'next' ? 1 : -1)];
      if (neighbour) focus(neighbour.path, part);
    } else if (action === 'move-up' || action === 'move-down') {
      move(row, stepTarget(rows, index, action === 'move-up' ? -1 : 1), part);
    } else if (action === 'options') {
      openKey = openKey === row.key ? null : row.key;
    } else if (action === 'fold') {
      if (!folded.delete(row.key)) folded.add(row.key);
    } else if (action === 'insert') {
      openKey = null;
      editorView.addField(after, row.siblings);
    } else if (action === 'duplicate' && row.field) {
      const copy = row.field.with(0, freeName(row.siblings, row.field[0].replace(/\d+$/, ''))) as OutlineField;
      openKey = null;
      layout.edit(insertField(layout.text, after, copy));
      focus(after, 'name');
    } else if (action === 'remove') {
      openKey = null;
      focus(row.path, 'name');
      layout.edit(removeField(layout.text, row.path));
    }
  }

  /** Working on a field shows its column in the grid, and its table if the one on show lacks it. */
  async function enter({ key, indexes, field }: FieldRow): Promise<void> {
    activeKey = key;
    await layout.settled();
    if (key !== activeKey || key === selected || layout.fault) return;
    const firstColumn = (): number =>
      doc.shown?.kind !== 'skipped' && doc.shown?.section === section
        ? doc.columns.findIndex((column) => startsWith(column.field, indexes))
        : -1;
    const owner = tableHolding(doc.tables, section, indexes);
    if (firstColumn() < 0 && owner && !field?.[2]?.hidden) await doc.showTable(owner.name);
    if (key === activeKey && firstColumn() >= 0) selection.selectColumn(firstColumn());
  }

  $effect(() => {
    const wanted = editorView.wanted;
    if (wanted?.path[0] !== section) return;
    editorView.wanted = null;
    const row = untrack(() => {
      for (const key of folded) {
        if (startsWith(wanted.path, [...fieldPath(section, key.split('.').map(Number)), 1])) folded.delete(key);
      }
      return rowAt(wanted.path);
    });
    if (row?.field) activeKey = row.key;
    reached = row?.key;
    void tick().then(() => {
      const line = elementOf(row?.key);
      const control =
        line?.querySelector<HTMLElement>(`[data-control="${wanted.part}"]`) ?? line?.querySelector('button');
      control?.focus();
      if (control instanceof HTMLInputElement) control.select();
    });
  });

  $effect(() => {
    if (selected && !list.contains(document.activeElement)) elementOf(selected)?.scrollIntoView({ block: 'nearest' });
  });
</script>

<div
  bind:this={list}
  bind:clientWidth={width}
  class="list"
  class:long={rows.length > 40}
  class:dragging={drag.from !== null}
  role="group"
  aria-label={section === 'record' ? 'Record fields' : 'Header fields'}
  style:--row-height="{ROW_HEIGHT}px"
  style:--grip-width="{gripWidth}px"
  style:--remove-width="{REMOVE_WIDTH}px"
>
  {#each blocks as block, number (number)}
    <LazyBlock
      height={block.length * ROW_HEIGHT}
      needed={number === 0 || block.some(({ key }) => [active, reached, selected, openKey, faulty?.key].includes(key))}
    >
      {#each block as row, place (row.key)}
        {@const index = number * BLOCK_ROWS + place}
        {@const indent = indentOf(row)}
        {@const faultKeys = row.key === faulty?.key ? layout.fault?.path?.slice(row.path.length) : undefined}
        <div
          class="row"
          class:target={drag.before === index}
          class:lifted={drag.from === index}
          data-key={row.key}
          data-index={index}
          style:margin-left="{indent}px"
        >
          {#if row.field}
            <FieldLine
              {row}
              field={row.field}
              fit={fitLine(row.field, room - indent, column - indent)}
              active={row.key === active}
              selected={row.key === selected}
              open={row.key === openKey}
              folded={folded.has(row.key)}
              wrong={faultKeys?.[0]}
              mistakeId={id}
              onact={(action, part) => act(row, action, part)}
              onenter={() => enter(row)}
              ongrab={(event) => drag.start(event, list, index)}
            />
            {#if faultKeys && !(row.key === openKey && faultKeys.length > 1 && faultKeys[0] === 2)}
              <div class="under"><LayoutMistake {id} onmended={() => focus(row.path, 'type')} /></div>
            {/if}
            {#if row.key === openKey}
              <FieldOptions {row} field={row.field} onact={(action) => act(row, action, 'options')} />
            {/if}
          {:else}
            {@const parent = rows.find(({ key }) => key === row.indexes.slice(0, -1).join('.'))}
            <button
              class="link"
              class:nested={parent}
              tabindex={parent && !active.startsWith(`${parent.key}.`) && active !== parent.key ? -1 : 0}
              aria-label={parent && `Add field to ${parent.field?.[0]}`}
              onclick={() => editorView.addField(row.path, row.siblings)}
              onkeydown={(event) => {
                if (event.key !== 'ArrowUp' && event.key !== 'ArrowDown') return;
                event.preventDefault();
                act(row, event.key === 'ArrowUp' ? 'previous' : 'next', 'name');
              }}
            >
              <Icon name="plus" size={12} />
              <span class="ellipsis">Add field{parent && doc.tables.length > 1 ? ` to ${parent.field?.[0]}` : ''}</span>
            </button>
          {/if}
        </div>
      {/each}
    </LazyBlock>
  {/each}
</div>

<style>
  .list {
    margin-left: -6px;
    padding: 1px 0;
  }

  .long {
    max-height: max(55vh, 100vh - 420px);
    overflow: hidden auto;
    border-bottom: 1px solid var(--line);
  }

  .dragging,
  .dragging :global(*) {
    cursor: grabbing;
  }

  .row {
    position: relative;
    min-height: var(--row-height);
  }

  .lifted {
    opacity: 0.45;
  }

  .target::before {
    content: '';
    position: absolute;
    inset: -1px 4px auto;
    z-index: 1;
    height: 2px;
    border-radius: 1px;
    background: var(--accent-text);
  }

  .under {
    margin: 2px 4px 4px;
  }

  .link {
    gap: 4px;
    max-width: calc(100% - 8px);
    margin: 5px 0 0 4px;
  }

  .nested:not(:hover) {
    color: var(--text-muted);
  }

  .nested {
    font-size: 12px;
  }
</style>
