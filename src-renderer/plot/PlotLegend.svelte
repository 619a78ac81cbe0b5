<!-- @component Each lane's series, with their exact values at the cursor. A series' name opens its menu. -->
<script lang="ts">
  import Icon from '../controls/Icon.svelte';
  import Menu from '../controls/Menu.svelte';
  import { textWidth } from '../text-width';
  import type { Chart } from './chart.svelte';
  import { seriesMenu } from './menus';
  import { LEGEND_LINE, type Trace } from './scene';
  import { plots } from './setup.svelte';

  const { chart }: { chart: Chart } = $props();

  const NAME_FONT = '500 12px Inter';
  const VALUE_FONT = '12px "JetBrains Mono"';
  /** The padding, the swatch and the gaps of a line take this many pixels. */
  const TRIM = 46;
  const LEAST_WIDTH = 132;

  function textOf({ index }: Trace): string {
    return chart.values[index]?.yText ?? '';
  }

  /**
   * The legend's width only grows while the series stay the same, so that the lanes keep their size as the cursor
   * moves.
   */
  let widest = { series: plots.series, width: LEAST_WIDTH };
  const width = $derived.by(() => {
    const needs = chart.traces.map(
      (trace) => TRIM + textWidth(`${trace.label} ${trace.unit}`, NAME_FONT) + textWidth(textOf(trace), VALUE_FONT),
    );
    const before = widest.series === plots.series ? widest.width : LEAST_WIDTH;
    widest = { series: plots.series, width: Math.max(before, ...needs.map((need) => Math.ceil(need / 16) * 16)) };
    return widest.width;
  });
</script>

<div class="legend" role="group" aria-label="Legend" style:width="{width}px" style:--control-height="{LEGEND_LINE}px">
  {#each chart.scene.lanes as lane, index (index)}
    <div class="lane" style:min-height="{lane.height}px">
      {#each lane.traces as trace (trace.index)}
        {@const problem = trace.drawn?.curve.problem}
        <Menu class="quiet series" items={seriesMenu(plots.drawn[trace.index])} align="end">
          <span class="swatch" style:background={trace.colour}></span>
          <span class="name ellipsis" title={problem ?? trace.label}>{trace.label}</span>
          {#if problem}
            <span class="problem" role="img" aria-label={problem} title={problem}>
              <Icon name="warning" size={14} />
            </span>
          {:else}
            <span class="value mono">{textOf(trace)}</span>
            {#if trace.unit && textOf(trace)}<span class="muted">{trace.unit}</span>{/if}
          {/if}
        </Menu>
      {/each}
    </div>
  {/each}
</div>

<style>
  .legend {
    flex: none;
    max-width: 45%;
    border-left: 1px solid var(--line);
    font-size: 12px;
  }

  .lane {
    padding: 2px 4px 0;
    border-bottom: 1px solid var(--line);
  }

  .lane :global(.series) {
    display: flex;
    justify-content: start;
    gap: 4px;
    width: 100%;
    padding: 0 5px;
    overflow: hidden;
    border-radius: 4px;
  }

  .swatch {
    flex: none;
    width: 8px;
    height: 8px;
    margin-right: 2px;
    border-radius: 2px;
  }

  .name {
    min-width: 2ch;
    font-weight: 500;
  }

  .value,
  .problem {
    display: flex;
    margin-left: auto;
    padding-left: 4px;
  }

  .problem {
    color: var(--warning);
  }
</style>
