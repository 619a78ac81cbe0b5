<!-- @component The selected column along the file or against a time, small in the pane and large in a dialog. -->
<script lang="ts">
  import type { ColumnInfo, Plot } from '../../src-main/protocol';
  import { call } from '../bridge';
  import Dialog from '../controls/Dialog.svelte';
  import Icon from '../controls/Icon.svelte';
  import Menu from '../controls/Menu.svelte';
  import { fieldColour } from '../field-colour';
  import { grouped } from '../numbers';
  import { doc } from '../state/document.svelte';
  import { selection } from '../state/selection.svelte';
  import { steady } from '../viewport/steady.svelte';
  import PlotChart from './PlotChart.svelte';
  import { fitted, inDrawingOrder, zoomed, type RowRange } from './plot-points';
  import { Scan } from './scan.svelte';

  interface Props {
    column: ColumnInfo;
    index: number;
    wanted: boolean;
    oncancel: () => void;
  }

  const { column, index, wanted, oncancel }: Props = $props();

  /** About one to a pixel of the large view, so that opening it needs no second pass. */
  const BUCKETS = 1200;

  let large = $state(false);
  let againstName = $state<string | null>(null);
  let zoom = $state.raw<RowRange | null>(null);

  const times = $derived(doc.columns.filter(({ kind }) => kind === 'time'));
  const against = $derived(times.find(({ name }) => name === againstName));
  const againstIndex = $derived(against ? doc.columns.indexOf(against) : null);
  const part = $derived(zoom && fitted(zoom, doc.records));
  const range = $derived(part ?? { from: 0, to: doc.records });
  const subject = $derived([doc.epoch, index, againstIndex].join());

  const scan = new Scan(
    'plot',
    () => ({
      key: [subject, part?.from, part?.to].join(),
      ask: () =>
        call('plot', {
          column: index,
          against: againstIndex,
          fromRow: range.from,
          toRow: part?.to ?? Number.MAX_SAFE_INTEGER,
          buckets: BUCKETS,
        }),
    }),
    () => wanted,
    () => oncancel(),
  );

  /** While a zoom is being refined, the last plot of the same values stays. */
  let last: { subject: string; plot: Plot & { reordered: boolean } } | undefined;
  const plot = $derived.by(() => {
    if (scan.answer) last = { subject, plot: inDrawingOrder(scan.answer) };
    return last?.subject === subject ? last.plot : null;
  });

  const caption = $derived.by(() => {
    if (scan.fault) return scan.fault.message;
    if (!scan.answer) return wanted && scan.progress > 0 ? `Reading… ${Math.floor(scan.progress * 100)}%` : '';
    if (plot?.x.length === 0) return 'No values here';
    if (plot?.reordered) return 'The times are not in order';
    return `Rows ${grouped(range.from)} to ${grouped(range.to - 1)}`;
  });

  const picture = steady(() => ({
    loaded: scan.answer !== null || scan.fault !== null,
    shown: {
      plot,
      caption,
      colour: fieldColour(column.field[0]),
      timeX: against !== undefined,
      timeY: column.kind === 'time',
    },
  }));

  const axes = $derived([
    { label: 'Along the file', checked: !against, run: () => (againstName = null) },
    ...times.map(({ name }) => ({
      label: `Against ${name}`,
      checked: name === against?.name,
      run: () => (againstName = name),
    })),
  ]);
  const axisLabel = $derived(against ? `Against ${against.name}` : 'Along the file');

  function pick(row: number): void {
    large = false;
    void selection.goToRow(row);
  }

  function zoomBy(factor: number): void {
    zoom = fitted(zoomed(range, factor, (range.from + range.to) / 2), doc.records);
  }
</script>

{#snippet chart(withAxes: boolean)}
  <PlotChart
    label="Plot of {column.name}"
    {...picture.current.shown}
    {range}
    axes={withAxes}
    busy={wanted && !scan.answer && !scan.fault}
    onzoom={(rows) => (zoom = rows && fitted(rows, doc.records))}
    onpick={pick}
  />
{/snippet}

<section aria-label="Plot">
  <header>
    {#if times.length > 0}
      <Menu class="quiet caption axis" items={axes}>
        <span class="ellipsis">{axisLabel}</span><Icon name="chevron-down" size={12} />
      </Menu>
    {:else}
      <h3>{axisLabel}</h3>
    {/if}
    {#if part}<button class="link" onclick={() => (zoom = null)}>Show all</button>{/if}
    <button class="icon" aria-label="Larger plot" title="Larger plot" onclick={() => (large = true)}>
      <Icon name="expand" size={14} />
    </button>
  </header>
  {@render chart(false)}
</section>

{#if large}
  <Dialog title="{column.name}, {axisLabel.replace('A', 'a')}" width={1280} onclose={() => (large = false)}>
    <div>{@render chart(true)}</div>
    {#snippet footer()}
      <p class="help muted">
        Drag or scroll to zoom, and click to go to a row. Keys: ← → step, ↑ ↓ highest and lowest, + − zoom, Enter goes.
      </p>
      <button type="button" onclick={() => zoomBy(1 / 4)}>Zoom in</button>
      <button type="button" onclick={() => zoomBy(4)}>Zoom out</button>
      <button type="button" onclick={() => (zoom = null)}>Show all</button>
    {/snippet}
  </Dialog>
{/if}

<style>
  header {
    --control-height: 20px;
    display: flex;
    align-items: center;
    gap: 8px;
    margin-bottom: 4px;
  }

  header > :global(:first-child) {
    margin-right: auto;
  }

  header :global(.axis) {
    flex: 0 1 auto;
    gap: 3px;
    min-width: 0;
    margin-left: -5px;
    padding: 0 4px;
  }

  .link,
  .help {
    font-size: 12px;
  }

  .icon {
    margin-right: -2px;
  }

  .help {
    margin-right: auto;
  }
</style>
