<!-- @component The line between a pane and the grid, which drags or takes the arrow keys. A double click resets it. -->
<script lang="ts">
  import type { Panes } from '../../src-main/protocol';
  import { clamp } from '../numbers';
  import { panes, rememberPanes, USUAL_PANES } from '../state/panes.svelte';
  import { drag } from '../viewport/pointer';

  interface Props {
    pane: keyof Panes;
    label: string;
    size: number;
    min: number;
    max: number;
  }

  const { pane, label, size, min, max }: Props = $props();

  const KEY_STEP = 16;

  const upright = $derived(pane === 'editor' || pane === 'inspector');
  /** Whether moving right or down makes the pane larger or smaller. */
  const sign = $derived(pane === 'editor' ? 1 : -1);

  function resize(to: number): void {
    panes[pane].size = Math.round(clamp(to, min, max));
  }

  function press(event: PointerEvent): void {
    if (event.button !== 0) return;
    event.preventDefault();
    const along = (at: PointerEvent): number => sign * (upright ? at.clientX : at.clientY);
    const origin = along(event) - size;
    drag(event, (moved) => resize(along(moved) - origin), rememberPanes);
  }

  function keydown({ key }: KeyboardEvent): void {
    const step = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 }[key];
    if (step === undefined) return;
    resize(size + sign * step * KEY_STEP);
    rememberPanes();
  }

  function reset(): void {
    panes[pane].size = USUAL_PANES[pane].size;
    rememberPanes();
  }
</script>

<!-- A separator that takes the focus is a widget in ARIA, which these two checks do not know. -->
<!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions -->
<div
  class:upright
  role="separator"
  tabindex="0"
  aria-label={label}
  aria-orientation={upright ? 'vertical' : 'horizontal'}
  aria-valuemin={min}
  aria-valuemax={max}
  aria-valuenow={size}
  onpointerdown={press}
  onkeydown={keydown}
  ondblclick={reset}
></div>

<style>
  div {
    position: relative;
    z-index: 3;
    flex: 0 0 1px;
    outline: none;
    background: var(--line);
    cursor: row-resize;
  }

  div::after {
    position: absolute;
    inset: -1px 0 -5px;
    content: '';
  }

  .upright {
    cursor: col-resize;
  }

  .upright::after {
    inset: 0 -4px 0 -2px;
  }

  div:is(:hover, :focus-visible) {
    background: var(--accent-text);
    box-shadow: 0 0 0 1px var(--accent-text);
  }

  div:hover {
    transition: 100ms 150ms;
  }
</style>
