<!-- @component The panes, and the lines between them. -->
<script lang="ts">
  import { onMount } from 'svelte';
  import EditorPane from '../editor/EditorPane.svelte';
  import Grid from '../grid/Grid.svelte';
  import GuessPane from '../guess/GuessPane.svelte';
  import BytePane from '../hex/BytePane.svelte';
  import InspectorPane from '../inspector/InspectorPane.svelte';
  import { clamp } from '../numbers';
  import { plotSelectedColumns, togglePlotPane } from '../plot/actions';
  import DropZone from '../plot/DropZone.svelte';
  import PlotPane from '../plot/PlotPane.svelte';
  import { plots } from '../plot/setup.svelte';
  import { commands } from '../state/commands';
  import { doc } from '../state/document.svelte';
  import { focusData } from '../state/focus';
  import { panes } from '../state/panes.svelte';
  import SummaryBar from '../summary/SummaryBar.svelte';
  import TableBar from '../tables/TableBar.svelte';
  import FindBar from './FindBar.svelte';
  import Splitter from './Splitter.svelte';
  import UnpackOffer from './UnpackOffer.svelte';

  const LEAST = { editor: 240, inspector: 200, bytes: 80, plot: 120, tableBar: 32, gridWidth: 360, gridHeight: 180 };

  let width = $state(0);
  let height = $state(0);

  const shown = $derived({
    editor: panes.editor.shown && !plots.isLarge,
    bytes: panes.bytes.shown && !plots.isLarge,
    inspector: panes.inspector.shown && !plots.isLarge,
  });

  const sideRoom = $derived(width - LEAST.gridWidth);
  const mostEditor = $derived(sideRoom - (shown.inspector ? LEAST.inspector : 0));
  const editor = $derived(shown.editor ? clamp(panes.editor.size, LEAST.editor, mostEditor) : 0);
  const inspector = $derived(clamp(panes.inspector.size, LEAST.inspector, sideRoom - editor));
  const lowerRoom = $derived(height - LEAST.gridHeight - (doc.tables.length > 1 ? LEAST.tableBar : 0));
  const mostPlot = $derived(lowerRoom - (shown.bytes ? LEAST.bytes : 0));
  const usualPlot = $derived(clamp(plots.kind === 'lines' ? 52 + plots.lanes.length * 72 : height, 240, height / 2));
  const plot = $derived(
    plots.shown ? clamp(plots.large ? mostPlot : panes.plot.size || usualPlot, LEAST.plot, mostPlot) : 0,
  );
  const bytes = $derived(clamp(panes.bytes.size, LEAST.bytes, lowerRoom - plot));

  const parts = $derived([width > 0, doc.table !== null, plots.shown, ...Object.values(shown)].join());

  onMount(() => commands.on({ plot: plotSelectedColumns, 'toggle-plot': togglePlotPane }));

  // The keyboard starts on the data, and comes back to it when the part that had it goes.
  $effect(() => {
    void parts;
    const focused = document.activeElement;
    if (focused === document.body || !focused?.checkVisibility()) focusData();
  });
</script>

<main bind:clientWidth={width} bind:clientHeight={height}>
  <div class="side" style:width="{editor}px" hidden={!shown.editor} data-part><EditorPane /></div>
  {#if shown.editor}
    <Splitter pane="editor" label="Width of the layout pane" size={editor} min={LEAST.editor} max={mostEditor} />
  {/if}

  <div class="middle">
    <UnpackOffer />
    <FindBar />
    <GuessPane />
    {#if doc.table}
      <TableBar />
      <SummaryBar />
      <div class="rows" data-part>
        <Grid />
        {#if plots.dragged && !plots.shown}
          <DropZone
            label="Drop here to plot"
            style="inset: 45% 16px 16px 8px"
            ondrop={(column) => plots.add([column])}
          />
        {/if}
      </div>
    {/if}
    {#if plots.shown}
      {#if !plots.large}
        <Splitter pane="plot" label="Height of the plot" size={plot} min={LEAST.plot} max={mostPlot} />
      {/if}
      <div class={['plot', { large: plots.large }]} style:flex-basis="{plot}px" data-part><PlotPane /></div>
    {/if}
    {#if doc.table && shown.bytes}
      <Splitter pane="bytes" label="Height of the byte pane" size={bytes} min={LEAST.bytes} max={lowerRoom - plot} />
    {/if}
    {#if doc.hasFile && (shown.bytes || !doc.table)}
      <div class={['bytes', { alone: !doc.table }]} style:flex-basis={doc.table && `${bytes}px`} data-part>
        <BytePane />
      </div>
    {/if}
  </div>

  {#if doc.hasFile && shown.inspector}
    <Splitter
      pane="inspector"
      label="Width of the statistics pane"
      size={inspector}
      min={LEAST.inspector}
      max={sideRoom - editor}
    />
    <div class="side" style:width="{inspector}px" data-part><InspectorPane /></div>
  {/if}
</main>

<style>
  main {
    display: flex;
    flex: 1;
    min-height: 0;
  }

  .side,
  .middle,
  .rows,
  .plot,
  .bytes {
    display: flex;
    flex-direction: column;
    min-width: 0;
  }

  .side {
    flex: none;
    overflow: hidden;
    background: var(--surface-pane);
  }

  .middle,
  .rows {
    flex: 1;
  }

  .rows {
    position: relative;
  }

  .large {
    border-top: 1px solid var(--line-strong);
  }

  .bytes {
    min-height: 80px;
  }

  .alone {
    flex: 1;
    border-top: 1px solid var(--line);
  }
</style>
