<!-- @component The controls above the plot. -->
<script lang="ts">
  import Icon from '../controls/Icon.svelte';
  import Menu from '../controls/Menu.svelte';
  import { doc } from '../state/document.svelte';
  import { filterToRange } from './actions';
  import type { Chart } from './chart.svelte';
  import { axisName } from './columns.svelte';
  import { axisMenu, columnsMenu, STYLE_NAMES, styleMenu } from './menus';
  import { plots } from './setup.svelte';

  const { chart, onsave }: { chart: Chart; onsave: () => void } = $props();

  const axis = $derived([...new Set(plots.asked.map(({ x }) => axisName(x)))].join(', '));
  const plot = $derived(chart.fetcher.plot);

  const remark = $derived.by(() => {
    const progress = doc.job('plot')?.progress;
    if (plot?.pass === 'running') return `Reading…${progress ? ` ${Math.floor(progress * 100)}%` : ''}`;
    if (plot?.rough) return 'A sample so far';
    const falls = plots.kind === 'lines' && chart.traces.some(({ drawn }) => drawn?.curve.rising === false);
    return falls ? `${axis} does not always rise` : '';
  });

  const more = $derived([
    { label: 'Filter to this range', hint: 'F', disabled: !chart.isZoomed, run: () => void filterToRange() },
    { label: 'Show all', hint: '0', disabled: !chart.isZoomed, run: () => plots.showAll() },
    'separator' as const,
    { label: 'Save as PNG…', run: onsave },
    { label: 'Remove all columns', run: () => plots.clear() },
  ]);

  /** The button goes away, so the keyboard moves to the plot. */
  function leaving(action: () => void): () => void {
    return () => {
      action();
      document.getElementById('plot')?.focus();
    };
  }
</script>

<div class="bar">
  <h3>Plot</h3>
  <Menu class="quiet choice" items={styleMenu()} label="Style: {STYLE_NAMES[plots.style]}">
    {STYLE_NAMES[plots.style]}<Icon name="chevron-down" size={12} />
  </Menu>
  <Menu class="quiet choice axis" items={axisMenu()} label="Against {axis}">
    <span class="ellipsis"><span class="muted">against</span> {axis}</span><Icon name="chevron-down" size={12} />
  </Menu>
  <span class="remark muted ellipsis" title={remark}>{remark}</span>
  {#if plot?.pass === 'stopped'}
    <button class="link" title="Only a part has been read" onclick={leaving(() => chart.fetcher.resume())}>
      Read the rest
    </button>
  {/if}
  {#if chart.isZoomed}
    <button class="link" title="Keep only the rows in this range (F)" onclick={filterToRange}>Filter to range</button>
    <button class="link" onclick={leaving(() => plots.showAll())}>Show all</button>
  {/if}
  <Menu class="icon" items={columnsMenu()} label="Plotted columns" align="end"><Icon name="plus" size={14} /></Menu>
  <Menu class="icon" items={more} label="Plot actions" align="end"><Icon name="more" size={14} /></Menu>
  <button
    class="icon"
    aria-label="Larger plot"
    title="Larger plot"
    aria-pressed={plots.large}
    onclick={() => (plots.large = !plots.large)}
  >
    <Icon name="expand" size={14} />
  </button>
  <button class="icon" aria-label="Hide the plot" title="Hide the plot" onclick={() => (plots.hidden = true)}>
    <Icon name="close" size={14} />
  </button>
</div>

<style>
  .bar {
    --control-height: 22px;
    display: flex;
    flex: none;
    align-items: center;
    height: 30px;
    padding: 0 6px 0 12px;
    border-bottom: 1px solid var(--line);
    font-size: 12px;
  }

  h3 {
    margin-right: 6px;
  }

  .bar :global(.choice) {
    gap: 2px;
    padding: 0 3px 0 5px;
  }

  .bar :global(.axis) {
    flex: 0 1 auto;
    min-width: 40px;
  }

  .remark {
    flex: 1 1 0;
    margin: 0 6px;
  }

  .link {
    margin-right: 10px;
  }

  [aria-pressed='true'] {
    background-color: var(--accent-soft);
    color: var(--accent-text);
  }
</style>
