<!-- @component The plot: a bar of controls, the lanes with their legend, and the x axis that they share. -->
<script lang="ts">
  import { Chart } from './chart.svelte';
  import { axisName, plotColumns } from './columns.svelte';
  import DropZone from './DropZone.svelte';
  import PlotAxis from './PlotAxis.svelte';
  import PlotBar from './PlotBar.svelte';
  import PlotLanes from './PlotLanes.svelte';
  import PlotLegend from './PlotLegend.svelte';
  import { savePicture } from './save-picture';
  import { plots } from './setup.svelte';
  import { isDated, timeParts } from './ticks';

  const chart = new Chart();

  /** The ticks of a time axis give only the time of day, so its title gives the date. */
  const axisTitle = $derived.by(() => {
    const [first] = plots.asked;
    if (!first) return '';
    const { table, x } = first;
    const span = chart.scene.x;
    if (chart.xKind === 'time' && chart.whole && isDated(span)) return `${timeParts(span.from, 0).date} UTC`;
    const unit = typeof x === 'string' ? '' : plotColumns.find(table, x.column)?.unit;
    return unit ? `${axisName(x)} (${unit})` : axisName(x);
  });
  const pictureTitle = $derived(
    chart.xKind === 'time' ? `${axisName(plots.asked[0].x)}, from ${axisTitle}` : axisTitle,
  );
</script>

<section aria-label="Plot">
  <PlotBar {chart} onsave={() => savePicture(chart.scene, pictureTitle)} />
  <div class="body" bind:clientHeight={chart.height}>
    <div class={['lanes', { single: plots.lanes.length === 1 }]} bind:clientWidth={chart.width}>
      <PlotLanes {chart} />
    </div>
    <PlotLegend {chart} />
    {#if plots.dragged && plots.style === 'stacked'}
      {#each chart.scene.lanes as { top, height, traces }, index (index)}
        <DropZone
          label="Overlay here"
          style="inset: {top + 2}px 50% auto 4px; height: {height - 5}px"
          ondrop={(column) => plots.add([column], plots.drawn[traces[0].index])}
        />
      {/each}
    {/if}
  </div>
  <PlotAxis {chart} title={axisTitle} />
  {#if plots.dragged}
    <DropZone
      label={plots.style === 'stacked' ? 'Add a lane' : 'Add to the plot'}
      style="inset: 32px 4px 25px {plots.style === 'stacked' ? 'calc(50% + 4px)' : '4px'}"
      ondrop={(column) => plots.add([column])}
    />
  {/if}
</section>

<style>
  section {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
    contain: strict;
  }

  .body {
    position: relative;
    display: flex;
    flex: 1;
    align-items: start;
    min-height: 0;
    overflow: hidden auto;
  }

  .lanes {
    flex: 1;
    min-width: 0;
  }

  .single {
    position: sticky;
    top: 0;
  }
</style>
