<!-- @component The selected column along the file, at a glance. A click adds it to the plot pane. -->
<script lang="ts">
  import type { ColumnInfo } from '../../src-main/protocol';
  import Icon from '../controls/Icon.svelte';
  import { PlotFetcher } from '../plot/fetcher.svelte';
  import { paintTraces } from '../plot/paint';
  import Painting from '../plot/Painting.svelte';
  import { sceneOf, type Trace } from '../plot/scene';
  import { plots } from '../plot/setup.svelte';
  import { padded } from '../plot/spans';
  import { doc } from '../state/document.svelte';
  import { steady } from '../viewport/steady.svelte';

  const { column, wanted }: { column: ColumnInfo; wanted: boolean } = $props();

  const HEIGHT = 84;

  let width = $state(0);

  const series = $derived({ table: plots.shownTable, column: column.name, x: 'row' as const });
  const fetcher = new PlotFetcher('inspector', () =>
    wanted && width > 0 ? { series: [series], kind: 'lines', x: null, y: null, width, height: 1 } : null,
  );

  const picture = steady(() => {
    const drawn = fetcher.drawn(series, 'lines');
    const colour = doc.colourOf(column.field);
    const stepped = column.kind !== 'number' && column.kind !== 'time';
    const trace: Trace = { index: 0, label: column.name, unit: '', colour, kind: 'number', stepped, drawn };
    const x = padded(drawn?.viewport.x ?? { from: 0, to: 1 }, 0.01);
    const scene = sceneOf([[trace]], { style: 'stacked', width, height: HEIGHT, x, xKind: 'whole', y: null });
    return { loaded: drawn !== null, scene: { ...scene, gutter: 0 } };
  });
  const { scene } = $derived(picture.current);
</script>

<section aria-label="Along the file" aria-busy={wanted && fetcher.busy}>
  <button aria-label="Along the file: plot {column.name}" title="Add to the plot" onclick={() => plots.add([column])}>
    <span class="caption">Along the file<Icon name="expand" size={14} /></span>
    <span class="picture" style:height="{HEIGHT}px" bind:clientWidth={width}>
      <Painting {width} height={HEIGHT} paint={(pen, palette) => paintTraces(pen, scene, scene.lanes[0], palette)} />
    </span>
  </button>
</section>

<style>
  button {
    display: block;
    width: calc(100% + 8px);
    height: auto;
    margin: -4px;
    padding: 4px;
    border: 0;
    background-color: transparent;
    cursor: pointer;
  }

  .caption {
    display: flex;
    align-items: center;
    justify-content: space-between;
    margin-bottom: 4px;
  }

  .picture {
    position: relative;
    display: block;
  }
</style>
