<!-- @component Lies along the right or bottom edge of its parent. A press on the track jumps there. -->
<script lang="ts">
  import { drag } from './pointer';
  import { firstAtThumb, lastFirst, thumb, type Extent } from './scroll';

  interface Props {
    extent: Extent;
    label: string;
    /** The id of the element that the scrollbar scrolls. */
    controls: string;
    horizontal?: boolean;
    /** Gives the scrollbar a background, for when it lies over something that goes on beneath it. */
    solid?: boolean;
    onscroll: (first: number) => void;
  }

  const { extent, label, controls, horizontal = false, solid = false, onscroll }: Props = $props();

  let width = $state(0);
  let height = $state(0);
  let dragging = $state(false);
  const track = $derived(horizontal ? width : height);
  const { start, length } = $derived(thumb(extent, track));

  function press(event: PointerEvent & { currentTarget: HTMLElement }): void {
    if (event.button !== 0) return;
    event.preventDefault();
    const box = event.currentTarget.getBoundingClientRect();
    const along = (at: PointerEvent): number => (horizontal ? at.clientX - box.left : at.clientY - box.top);
    const onThumb = along(event) >= start && along(event) <= start + length;
    const grip = onThumb ? along(event) - start : length / 2;
    // A pixel may be millions of rows, so holding the thumb still must not move it to the nearest pixel's row.
    let last = onThumb ? along(event) : NaN;
    const move = (at: PointerEvent): void => {
      if (along(at) === last) return;
      last = along(at);
      onscroll(firstAtThumb(extent, track, last - grip));
    };
    move(event);
    dragging = true;
    drag(event, move, () => (dragging = false));
  }
</script>

<div
  class={['track', { horizontal, solid, dragging }]}
  role="scrollbar"
  tabindex="-1"
  hidden={lastFirst(extent) === 0}
  aria-label={label}
  aria-controls={controls}
  aria-orientation={horizontal ? 'horizontal' : 'vertical'}
  aria-valuemin={0}
  aria-valuemax={lastFirst(extent)}
  aria-valuenow={extent.first}
  bind:clientWidth={width}
  bind:clientHeight={height}
  onpointerdown={press}
>
  <div
    class="thumb"
    style:translate={horizontal ? `${start}px 0` : `0 ${start}px`}
    style:width={horizontal ? `${length}px` : null}
    style:height={horizontal ? null : `${length}px`}
  ></div>
</div>

<style>
  .track {
    position: absolute;
    inset: var(--track-start, 0) 0 var(--track-end, 0) auto;
    z-index: 2;
    width: 12px;
    outline: none;
  }

  .solid {
    background: var(--surface-pane);
    box-shadow: inset 1px 0 var(--line-strong);
  }

  .horizontal {
    inset: auto 12px 0 0;
    width: auto;
    height: 12px;
  }

  .thumb {
    width: 100%;
    height: 100%;
    border: 3px solid transparent;
    border-radius: 6px;
    background: var(--thumb) padding-box;
  }

  .track:hover .thumb,
  .dragging .thumb {
    border-width: 2px;
    background-color: var(--thumb-held);
  }
</style>
