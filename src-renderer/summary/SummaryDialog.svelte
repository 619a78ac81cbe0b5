<!-- @component Asks what to group the table on show by, and what to work out for each group. -->
<script lang="ts">
  import { tick } from 'svelte';
  import type { ColumnInfo } from '../../src-main/protocol';
  import { call } from '../bridge';
  import Dialog from '../controls/Dialog.svelte';
  import Icon from '../controls/Icon.svelte';
  import Mistake from '../controls/Mistake.svelte';
  import { gridColumns } from '../grid/columns.svelte';
  import { doc } from '../state/document.svelte';
  import { selection } from '../state/selection.svelte';
  import { FUNCTIONS, suits, takeSummaryToChange, type AggregateFunction } from './actions';

  const { onclose }: { onclose: () => void } = $props();

  /** An empty `column` stands for the rows themselves, which can only be counted. */
  interface Aggregate {
    name: AggregateFunction;
    column: string;
  }

  const MOST_PROPOSED = 8;
  const earlier = takeSummaryToChange();
  const table = doc.tableName ?? '';
  const current = doc.columns[selection.column ?? 0];
  const columnNamed = (name: string): ColumnInfo | undefined => doc.columns.find((column) => column.name === name);
  const usualStep = (name: string): string => (columnNamed(name)?.kind === 'time' ? '1m' : '');

  let keys = $state(earlier ? [earlier.keys[0] ?? '', ...earlier.keys.slice(1)] : [current?.name ?? '']);
  let every = $state(earlier ? (earlier.every ?? '') : usualStep(current?.name ?? ''));
  let aggregates = $state<Aggregate[]>(earlier?.aggregates.map(parsed) ?? proposed());
  let isFiltered = $state(earlier?.filter !== '');
  let mistake = $state('');
  let form: HTMLElement;

  const filter = earlier?.filter || doc.filter;
  const firstKind = $derived(columnNamed(keys[0])?.kind);
  const hasSteps = $derived(firstKind === 'time' || firstKind === 'number');

  function parsed(written: string): Aggregate {
    const [, name, column = ''] = /^(\w+)(?:\((.*)\))?$/s.exec(written) ?? [];
    return { name: name as AggregateFunction, column };
  }

  /** The count, and the mean of each other number column that is selected. */
  function proposed(): Aggregate[] {
    const selected = gridColumns.selectedColumns.map((index) => doc.columns[index]);
    const numbers = selected.filter((column) => column !== current && column.kind === 'number').slice(0, MOST_PROPOSED);
    return [{ name: 'count', column: '' }, ...numbers.map(({ name }): Aggregate => ({ name: 'mean', column: name }))];
  }

  async function focusLast(selector: string): Promise<void> {
    await tick();
    [...form.querySelectorAll<HTMLElement>(selector)].at(-1)?.focus();
  }

  function addKey(): void {
    const free = doc.columns.filter(({ name }) => !keys.includes(name));
    keys.push((free.find(({ kind }) => kind === 'enum' || kind === 'text') ?? free[0] ?? current).name);
    void focusLast('.key');
  }

  function addAggregate(): void {
    const isFree = ({ name }: ColumnInfo): boolean =>
      !keys.includes(name) && !aggregates.some(({ column }) => column === name);
    const number = doc.columns.find((column) => column.kind === 'number' && isFree(column));
    aggregates.push(number ? { name: 'mean', column: number.name } : { name: 'first', column: current.name });
    void focusLast('.aggregate');
  }

  function keepSuitable(aggregate: Aggregate): void {
    const column = columnNamed(aggregate.column);
    if (column ? suits(aggregate.name, column) : aggregate.name === 'count') return;
    aggregate.column = doc.columns.find((each) => suits(aggregate.name, each))?.name ?? '';
  }

  async function submit(): Promise<void> {
    const reply = await call('addSummary', {
      table,
      filter: isFiltered ? filter : '',
      keys: keys.filter((key) => key !== ''),
      every: (hasSteps && every.trim()) || null,
      aggregates: aggregates.map(({ name, column }) => (column ? `${name}(${column})` : name)),
      replaces: earlier?.name,
    });
    if (reply.ok) onclose();
    else mistake = reply.fault.message;
  }

  function cancel(): void {
    if (earlier) void doc.showTable(earlier.name);
    onclose();
  }
</script>

{#snippet remove(label: string, run: () => void, next: string)}
  <button type="button" class="icon" aria-label={label} onclick={() => (run(), focusLast(next))}>
    <Icon name="close" size={14} />
  </button>
{/snippet}

<Dialog title={earlier ? 'Change the summary' : 'Summarise'} width={520} onclose={cancel} onsubmit={submit}>
  <div class="choices" bind:this={form} oninput={() => (mistake = '')}>
    <span class="label">Group by</span>
    <div class="stack">
      {#each keys.keys() as index (index)}
        <div class="line">
          <select
            class="key"
            aria-label={index === 0 ? 'Group by' : 'Then group by'}
            bind:value={keys[index]}
            onchange={({ currentTarget }) => index === 0 && (every = usualStep(currentTarget.value))}
          >
            {#if index === 0}<option value="">Nothing: one row for all</option>{/if}
            {#each doc.columns as { name } (name)}<option value={name}>{name}</option>{/each}
          </select>
          {#if index > 0}
            {@render remove(`Do not group by ${keys[index]}`, () => keys.splice(index, 1), '.key')}
          {:else if hasSteps}
            <label class="muted" for="summary-step">in steps of</label>
            <input
              id="summary-step"
              placeholder={firstKind === 'time' ? '10ms, 1s, 5m, 1h, 1d' : 'each value'}
              spellcheck="false"
              autocomplete="off"
              bind:value={every}
            />
          {/if}
        </div>
      {/each}
      <button type="button" class="link" disabled={!current} onclick={addKey}>Add a column</button>
    </div>

    <span class="label">Work out</span>
    <div class="stack">
      {#each aggregates as aggregate, index (aggregate)}
        <div class="line">
          <select
            class="aggregate"
            aria-label="Aggregate"
            bind:value={aggregate.name}
            onchange={() => keepSuitable(aggregate)}
          >
            {#each Object.entries(FUNCTIONS) as [value, label] (value)}<option {value}>{label}</option>{/each}
          </select>
          <span class="muted">of</span>
          <select class="argument" aria-label="{FUNCTIONS[aggregate.name]} of" bind:value={aggregate.column}>
            {#if aggregate.name === 'count'}<option value="">rows</option>{/if}
            {#each doc.columns.filter((column) => suits(aggregate.name, column)) as { name } (name)}
              <option value={name}>{name}</option>
            {/each}
          </select>
          {@render remove('Remove this aggregate', () => aggregates.splice(index, 1), '.add-aggregate')}
        </div>
      {/each}
      <button type="button" class="link add-aggregate" disabled={!current} onclick={addAggregate}>
        Add an aggregate
      </button>
    </div>

    {#if filter}
      <span class="label">Rows</span>
      <label class="line">
        <input type="checkbox" bind:checked={isFiltered} />
        <span>Only where</span>
        <span class="mono ellipsis" title={filter}>{filter}</span>
      </label>
    {/if}
  </div>
  {#if mistake}<Mistake message={mistake} />{/if}
  {#snippet footer()}
    <button type="button" onclick={cancel}>Cancel</button>
    <button class="primary">Summarise</button>
  {/snippet}
</Dialog>

<style>
  .choices {
    display: grid;
    grid-template-columns: 72px minmax(0, 1fr);
    gap: 16px 12px;
  }

  .label {
    color: var(--text-muted);
    line-height: var(--control-height);
  }

  .stack {
    display: flex;
    flex-direction: column;
    gap: 6px;
  }

  .line {
    display: flex;
    align-items: center;
    gap: 8px;
    white-space: nowrap;
  }

  .key,
  .aggregate {
    flex: none;
    width: 164px;
    text-overflow: ellipsis;
  }

  .argument,
  #summary-step {
    flex: 1;
    width: 0;
  }

  .link {
    align-self: start;
    font-size: 12px;
  }
</style>
