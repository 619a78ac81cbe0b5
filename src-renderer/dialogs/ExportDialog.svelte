<script lang="ts" module>
  import type { ExportManner } from '../../src-main/protocol';
  import { call } from '../bridge';

  /** Kept from one export to the next. */
  const options: ExportManner = $state({
    format: 'csv',
    delimiter: ',',
    decimal: '.',
    raw: false,
    guard: true,
    excel: false,
  });
  void call('csvSigns').then((reply) => reply.ok && Object.assign(options, reply.value));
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

  /** With `others`, it is for other files than the one that is open. */
  const { onclose, others = false }: { onclose: () => void; others?: boolean } = $props();

  const MOST_NOTES = 4;

  const REVEAL = { label: 'Show in folder', run: () => void attempt('revealExport') };
  const DELIMITERS = { Comma: ',', Semicolon: ';', Tab: '\t', Bar: '|' };

  let tables = $state<'shown' | 'all'>('shown');
  let rows = $state<'all' | 'selection'>('all');

  let result = $state<'each' | 'joined'>('each');

  const { from, to } = $derived(gridColumns.selected);
  const ownTables = $derived(doc.status.tables.filter((_, index) => !doc.tables[index].summary));
  const withRows = $derived(ownTables.filter((table) => table.rows > 0).length);
  const csv = $derived(options.format === 'csv');
  const suggested = $derived(rows === 'selection' && selection.cells ? gridColumns.selectedColumns : gridColumns.slots);
  let picked = $state.raw<ReadonlySet<number> | null>(null);
  const chosen = $derived(picked ?? new Set(suggested));

  const view = $derived.by(() => {
    const { filter, sort } = doc.status;
    const parts = [
      others && doc.shown?.summary && 'summarised',
      filter && 'filtered',
      sort && !(others && result === 'joined') && `sorted by ${sort.column}`,
    ].filter(Boolean);
    return parts.length > 0 ? `${others ? 'Each as' : 'As'} in the grid: ${parts.join(' and ')}.` : null;
  });

  function choose(columns: number[], on: boolean): void {
    const changed = new Set(columns);
    picked = new Set(on ? [...chosen, ...columns] : [...chosen].filter((column) => !changed.has(column)));
  }

  async function start(): Promise<void> {
    const manner = { ...options, ...(csv ? {} : { delimiter: ',', decimal: '.' as const, excel: false }) };
    const columns = [...chosen].sort((a, b) => a - b);
    if (others) return exportOthers(manner, columns);
    const range = rows === 'selection' ? { from, to } : null;
    const exported =
      tables === 'all' ? attempt('exportTables', manner) : attempt('exportRows', { ...manner, columns, range });
    onclose();
    const done = await exported;
    if (!done) return;
    const among = 'tables' in done ? ` in ${plural(Number(done.tables), 'table')}` : '';
    notices.show(`Exported ${plural(done.rows, 'row')}${among} to ${done.name}.`, {
      notes: done.notes,
      action: REVEAL,
    });
  }

  async function exportOthers(manner: ExportManner, columns: number[]): Promise<void> {
    const exported = attempt('exportFiles', { ...manner, columns, result: tables === 'all' ? 'tables' : result });
    onclose();
    const done = await exported;
    if (!done) return;
    const { files, failures, name } = done;
    const lines = [...failures, ...done.notes];
    const notes =
      lines.length > MOST_NOTES
        ? [...lines.slice(0, MOST_NOTES), `And ${plural(lines.length - MOST_NOTES, 'more note')}.`]
        : lines;
    const written = files > 0 ? `Exported ${plural(done.rows, 'row')} from ${plural(files, 'file')} to ${name}.` : '';
    const failed = failures.length > 0 ? ` ${plural(failures.length, 'file')} could not be exported.` : '';
    const copy = { label: 'Copy all notes', run: () => void attempt('copyText', { text: lines.join('\n') }) };
    const action = notes !== lines ? copy : files > 0 ? REVEAL : undefined;
    notices.show((written + failed).trim(), { level: failed ? 'error' : 'info', notes, action });
  }
</script>

<Dialog title={others ? 'Export other files with this layout' : 'Export'} width={520} {onclose} onsubmit={start}>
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

    {#if ownTables.length > 1}
      <span class="label">Tables</span>
      <div class="stack">
        <Segments
          label="Tables"
          options={[
            { value: 'shown', label: 'This table' },
            { value: 'all', label: doc.complete && !others ? `All · ${plural(withRows, 'table')}` : 'All' },
          ]}
          bind:value={tables}
        />
        {#if tables === 'all'}
          <p class="muted">
            Each table that has rows goes to a file of its name, in a folder {others
              ? 'for each file'
              : 'that you choose'}. All rows and columns are written, whatever the filters.
          </p>
        {/if}
      </div>
    {/if}

    {#if tables === 'shown'}
      <span class="label">{others ? 'Result' : 'Rows'}</span>
      <div class="stack">
        {#if others}
          <Segments
            label="Result"
            options={[
              { value: 'each', label: 'A file for each' },
              { value: 'joined', label: 'One table, with a file column' },
            ]}
            bind:value={result}
          />
        {:else}
          <Segments
            label="Rows"
            options={[
              { value: 'all', label: doc.complete ? `All · ${plural(doc.positions, 'row')}` : 'All' },
              { value: 'selection', label: `Selection · ${plural(to - from, 'row')}`, disabled: from === to },
            ]}
            bind:value={rows}
          />
        {/if}
        {#if view}<p class="muted ellipsis">{view}</p>{/if}
      </div>

      <span class="label">Columns</span>
      <ColumnList {chosen} lines={innerHeight < 720 ? (ownTables.length > 1 ? 3 : 4) : 7} onchange={choose} />
    {/if}

    <label class="label" for="export-delimiter">Separator</label>
    <div class="signs">
      <select id="export-delimiter" disabled={!csv} bind:value={options.delimiter}>
        {#each Object.entries(DELIMITERS) as [name, value] (name)}<option {value}>{name}</option>{/each}
      </select>
      <label class="label" for="export-decimal">Decimal sign</label>
      <select id="export-decimal" disabled={!csv} bind:value={options.decimal}>
        <option value=".">Point: 1.5</option>
        <option value=",">Comma: 1,5</option>
      </select>
    </div>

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
    <button class="primary" disabled={tables === 'shown' && chosen.size === 0}>
      {others ? 'Choose files…' : 'Export…'}
    </button>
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

  .signs {
    display: flex;
    gap: 12px;
  }

  .signs .label {
    margin-left: auto;
  }

  select {
    width: 140px;
  }
</style>
