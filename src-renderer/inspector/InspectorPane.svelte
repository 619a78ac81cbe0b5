<!-- @component The selected column under the filter, and the selected bytes. It reads nothing while it is hidden. -->
<script lang="ts">
  import type { ColumnKind } from '../../src-main/protocol';
  import { call } from '../bridge';
  import { fileSize, grouped } from '../numbers';
  import { isPlottable } from '../plot/columns.svelte';
  import { doc } from '../state/document.svelte';
  import { selection } from '../state/selection.svelte';
  import { typeLine } from '../type-line';
  import { steady } from '../viewport/steady.svelte';
  import { rounded } from './figures';
  import FigureList from './FigureList.svelte';
  import FrequentValues from './FrequentValues.svelte';
  import Histogram from './Histogram.svelte';
  import PlotSection from './PlotSection.svelte';
  import { Scan } from './scan.svelte';
  import SelectedBytes from './SelectedBytes.svelte';

  /** A larger file is not read through on a mere click in a column, until the user has asked once. */
  const LARGEST_UNASKED = 8e9;
  const MEASURED: ColumnKind[] = ['number', 'time'];

  let width = $state(0);
  /** What the user last said: go on, or by cancelling a scan, stop. */
  let asked = $state<boolean | null>(null);

  const index = $derived(selection.column);
  const selected = $derived(index === null ? undefined : doc.columns[index]);
  const paused = $derived(!(asked ?? doc.size <= LARGEST_UNASKED));
  const wanted = $derived(width > 0 && !paused && doc.hasFile && !doc.status.file?.missing);
  const oncancel = (): boolean => (asked = false);

  const scan = new Scan(
    'statistics',
    () => {
      const column = index;
      return column === null ? null : { key: [doc.epoch, column].join(), ask: () => call('statistics', { column }) };
    },
    () => wanted,
    oncancel,
  );

  const busy = $derived(wanted && selected !== undefined && !scan.answer && !scan.fault);
  const picture = steady(() => ({ loaded: !busy, column: selected, statistics: scan.answer }));
  const { column, statistics } = $derived(picture.current);
  const figures = $derived.by(() => {
    const { count, empty, nan, min, max, mean, stddev } = statistics ?? {};
    const counted = (value: number | undefined): string | undefined => (value === undefined ? value : grouped(value));
    const measures = [
      { label: 'Min', text: min },
      { label: 'Max', text: max },
      { label: 'Mean', text: mean && rounded(mean), whole: mean },
      { label: 'Std dev', text: stddev && rounded(stddev) + (column?.kind === 'time' ? ' s' : ''), whole: stddev },
      { label: 'NaN', text: counted(nan) },
    ];
    return [
      { label: 'Count', text: counted(count) },
      ...(column && MEASURED.includes(column.kind) ? measures : []),
      ...(empty ? [{ label: 'Empty', text: counted(empty) }] : []),
    ];
  });
</script>

<div
  class="inspector"
  bind:offsetWidth={width}
  style:--width="{width}px"
  style:--colour={column && doc.colourOf(column.field)}
>
  {#if column && index !== null}
    <section aria-label="Statistics" aria-busy={busy}>
      <header>
        <h2 class="ellipsis" title={column.name}>{column.name}</h2>
        <span class="mono muted ellipsis">{typeLine(column)}</span>
        {#if scan.progress > 0 && !statistics}<div class="progress" style:scale="{scan.progress} 1"></div>{/if}
      </header>
      {#if column.note}<p class="note muted">{column.note}</p>{/if}
      {#if scan.fault}
        <p class="error" role="alert">{scan.fault.message}</p>
      {:else if paused && !statistics}
        <p class="note muted">Statistics and the plot take a pass over all {fileSize(doc.size)}.</p>
      {:else}
        <FigureList {figures} />
      {/if}
      {#if paused}
        <button class="resume" onclick={() => (asked = true)}>{asked === false ? 'Resume' : 'Calculate'}</button>
      {/if}
    </section>

    {#if statistics || !(paused || scan.fault)}
      {#if MEASURED.includes(column.kind)}
        <section aria-label="Distribution">
          <h3>Distribution</h3>
          <Histogram histogram={statistics?.histogram ?? null} isTime={column.kind === 'time'} />
        </section>
      {/if}
      {#if selected && isPlottable(selected)}<PlotSection column={selected} wanted={wanted && !busy} />{/if}
      {#if statistics?.frequent?.values.length}
        <section aria-label="Most frequent">
          <h3>Most frequent</h3>
          <FrequentValues frequent={statistics.frequent} total={statistics.count} />
        </section>
      {/if}
    {/if}
  {/if}
  <SelectedBytes shown={width > 0} />
</div>

<style>
  /* A scrollbar comes into the margin, so nothing moves. */
  .inspector {
    display: grid;
    flex: 1;
    grid-template-columns: calc(var(--width) - 26px);
    align-content: start;
    gap: 14px;
    min-width: 0;
    height: 100%;
    padding: 12px 0 12px 12px;
    overflow: hidden auto;
  }

  header {
    position: relative;
    display: flex;
    align-items: baseline;
    gap: 6px;
    padding-bottom: 4px;
  }

  h2 {
    flex: none;
    max-width: 70%;
  }

  h3 {
    margin-bottom: 6px;
  }

  .progress {
    position: absolute;
    inset: auto 0 0;
    height: 2px;
    background: var(--colour);
    transform-origin: left;
  }

  .note {
    margin-bottom: 4px;
    font-size: 12px;
    overflow-wrap: anywhere;
  }

  .resume {
    margin-top: 6px;
  }
</style>
