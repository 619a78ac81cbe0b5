<script lang="ts" module>
  import type { ExportManner } from '../../src-main/protocol';

  /** Kept from one export to the next. */
  const options: ExportManner = $state({
    format: 'csv',
    delimiter: ',',
    raw: false,
    guard: true,
    excel: false,
  });
</script>

<script lang="ts">
  import Dialog from '../controls/Dialog.svelte';
  import Segments from '../controls/Segments.svelte';
  import { gridColumns } from '../grid/columns.svelte';
  import { plural } from '../numbers';
  import { doc } from '../state/document.svelte';
  import { attempt, notices } from '../state/notices.svelte';
  import { selection } from '../state/selection.svelte';
  import ColumnList from './ColumnList.svelte';

  const { onclose }: { onclose: () => void } = $props();

  const DELIMITERS = { Comma: ',', Semicolon: ';', Tab: '\t', Bar: '|' };

  let tables = $state<'shown' | 'all'>('shown');
  let rows = $state<'all' | 'selection'>('all');

  const { from, to } = $derived(gridColumns.selected);
  const withRows = $derived(doc.status.tables.filter((table) => table.rows > 0).length);
  const csv = $derived(options.format === 'csv');
  const suggested = $derived(rows === 'selection' && selection.cells ? gridColumns.selectedColumns : gridColumns.slots);
  let picked = $state.raw<ReadonlySet<number> | null>(null);
  const chosen = $derived(picked ?? new Set(suggested));

  const view = $derived.by(() => {
    const { filter, sort } = doc.status;
    const parts = [filter && 'filtered', sort && `sorted by ${sort.column}`].filter(Boolean);
    return parts.length > 0 ? `As in the grid: ${parts.join(' and ')}.` : null;
  });

  function choose(columns: number[], on: boolean): void {
    const changed = new Set(columns);
    picked = new Set(on ? [...chosen, ...columns] : [...chosen].filter((column) => !changed.has(column)));
  }

  async function start(): Promise<void> {
    const manner = { ...options, ...(csv ? {} : { delimiter: ',', excel: false }) };
    const columns = [...chosen].sort((a, b) => a - b);
    const range = rows === 'selection' ? { from, to } : null;
    const exported =
      tables === 'all' ? attempt('exportTables', manner) : attempt('exportRows', { ...manner, columns, range });
    onclose();
    const result = await exported;
    if (!result) return;
    const among = 'tables' in result ? ` in ${plural(Number(result.tables), 'table')}` : '';
    notices.show(`Exported ${plural(result.rows, 'row')}${among} to ${result.name}.`, {
      notes: result.notes,
      action: { label: 'Show in folder', run: () => void attempt('revealExport') },
    });
  }
</script>

<Dialog title="Export" width={520} {onclose} onsubmit={start}>
  <div class="choices">
    <span class="label">Format</span>
    <Segments
      label="Format"
      options={[
        { value: 'csv', label: 'CSV' },
        { value: 'jsonl', label: 'JSON Lines' },
        { value: 'parquet', label: 'Parquet' },
      ]}
      bind:value={options.format}
    />

    {#if doc.tables.length > 1}
      <span class="label">Tables</span>
      <div class="stack">
        <Segments
          label="Tables"
          options={[
            { value: 'shown', label: 'This table' },
            { value: 'all', label: doc.complete ? `All · ${plural(withRows, 'table')}` : 'All' },
          ]}
          bind:value={tables}
        />
        {#if tables === 'all'}
          <p class="muted">
            Each table that has rows goes to a file of its name, in a folder that you choose. All rows and columns are
            written, whatever the filters.
          </p>
        {/if}
      </div>
    {/if}

    {#if tables === 'shown'}
      <span class="label">Rows</span>
      <div class="stack">
        <Segments
          label="Rows"
          options={[
            { value: 'all', label: doc.complete ? `All · ${plural(doc.positions, 'row')}` : 'All' },
            { value: 'selection', label: `Selection · ${plural(to - from, 'row')}`, disabled: from === to },
          ]}
          bind:value={rows}
        />
        {#if view}<p class="muted ellipsis">{view}</p>{/if}
      </div>

      <span class="label">Columns</span>
      <ColumnList {chosen} lines={innerHeight < 720 ? (doc.tables.length > 1 ? 3 : 4) : 7} onchange={choose} />
    {/if}

    <label class="label" for="export-delimiter">Separator</label>
    <select id="export-delimiter" disabled={!csv} bind:value={options.delimiter}>
      {#each Object.entries(DELIMITERS) as [name, value] (name)}<option {value}>{name}</option>{/each}
    </select>

    <span class="label options">Options</span>
    <div class="stack">
      <label>
        <input type="checkbox" bind:checked={options.raw} />
        Stored numbers <span class="muted">without names, scales or times</span>
      </label>
      <label>
        <input type="checkbox" disabled={!csv} bind:checked={options.excel} />
        For Excel <span class="muted">with a byte order mark and CRLF</span>
      </label>
      <label>
        <input type="checkbox" disabled={!csv} bind:checked={options.guard} />
        Guard formulas <span class="muted">so a spreadsheet does not run text</span>
      </label>
    </div>
  </div>
  {#snippet footer()}
    <button type="button" onclick={onclose}>Cancel</button>
    <button class="primary" disabled={tables === 'shown' && chosen.size === 0}>Export…</button>
  {/snippet}
</Dialog>

<style>
  .choices {
    display: grid;
    grid-template-columns: 72px minmax(0, 1fr);
    gap: 12px;
  }

  .label {
    color: var(--text-muted);
    line-height: var(--control-height);
  }

  .options {
    line-height: inherit;
  }

  .stack {
    display: flex;
    flex-direction: column;
    gap: 6px;
  }

  .stack label {
    display: flex;
    align-items: center;
    gap: 8px;
  }

  .stack label:has(:disabled) {
    opacity: 0.5;
  }

  .muted {
    font-size: 12px;
  }

  select {
    width: 140px;
  }
</style>
