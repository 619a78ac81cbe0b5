<!-- @component The bytes wrapped at a width that the user drags. At the record size they form straight columns. -->
<script lang="ts">
  import { call } from '../bridge';
  import { clamp, parseWholeNumber, plural } from '../numbers';
  import { doc } from '../state/document.svelte';
  import { guessing } from './guessing.svelte';
  import { pixels, zoomFor } from './picture';

  const { hint }: { hint?: string } = $props();

  const WIDEST = 65_536;
  const SAMPLE_BYTES = 2 ** 18;
  const ROW_PIXELS = 2;
  const HANDLE_PIXELS = 14;

  const recordSize = $derived(doc.table?.recordSize ?? null);
  const start = $derived(doc.table?.start ?? 0);
  const length = $derived(clamp(doc.size - start, 0, SAMPLE_BYTES));
  let width = $derived(clamp(recordSize ?? 64, 1, WIDEST));

  let bytes = $state.raw<Uint8Array>(new Uint8Array());
  let frameWidth = $state(0);
  let frameHeight = $state(0);
  /** The zoom holds still during a drag, so that the edge stays under the pointer. */
  let drag = $state.raw<{ x: number; width: number; zoom: number } | null>(null);

  const room = $derived(Math.max(1, frameWidth - HANDLE_PIXELS));
  const zoom = $derived(drag?.zoom ?? zoomFor(width, room));
  const columns = $derived(clamp(Math.floor(room / zoom), 1, width));
  const rows = $derived(clamp(Math.ceil(bytes.length / width), 1, Math.ceil(frameHeight / ROW_PIXELS)));

  $effect(() => {
    void doc.epoch;
    let latest = true;
    void call('bytes', { offset: start, length, marks: false }).then((reply) => {
      if (latest) bytes = reply.ok ? reply.value.bytes : new Uint8Array();
    });
    return () => (latest = false);
  });

  function paint(canvas: HTMLCanvasElement): void {
    [canvas.width, canvas.height] = [columns, rows];
    canvas.getContext('2d')?.putImageData(new ImageData(pixels(bytes, width, columns, rows), columns), 0, 0);
  }

  function resize(next: number): void {
    width = clamp(Math.round(next), 1, WIDEST);
  }

  function grab(event: PointerEvent & { currentTarget: HTMLElement }): void {
    event.currentTarget.setPointerCapture(event.pointerId);
    drag = { x: event.clientX, width, zoom };
  }

  function keydown(event: KeyboardEvent): void {
    const step = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1, PageDown: -16, PageUp: 16 }[event.key];
    if (step === undefined) return;
    event.preventDefault();
    resize(width + step);
  }
</script>

<div class="picture">
  <div class="controls">
    <label>
      <span class="muted">Width</span>
      <input
        class="mono"
        value={width}
        inputmode="numeric"
        oninput={({ currentTarget }) => resize(parseWholeNumber(currentTarget.value) || width)}
        onblur={({ currentTarget }) => (currentTarget.value = String(width))}
        onkeydown={(event) => /Up|Down/.test(event.key) && keydown(event)}
      />
    </label>
    <button aria-label="Use as record size" disabled={width === recordSize} onclick={() => guessing.useWidth(width)}>
      Use <span class="long">as record size</span>
    </button>
    {#if hint}<span class="hint muted ellipsis">{hint}</span>{/if}
  </div>
  <div
    class="frame"
    role="slider"
    tabindex="0"
    aria-label="Width of the picture of the bytes"
    aria-valuemin={1}
    aria-valuemax={WIDEST}
    aria-valuenow={width}
    aria-valuetext={plural(width, 'byte')}
    title="Drag until the columns stand straight"
    bind:clientWidth={frameWidth}
    bind:clientHeight={frameHeight}
    onpointerdown={grab}
    onpointermove={({ clientX }) => drag && resize(drag.width + (clientX - drag.x) / drag.zoom)}
    onlostpointercapture={() => (drag = null)}
    onkeydown={keydown}
  >
    <canvas
      style:width="{columns * zoom}px"
      style:height="max({rows * ROW_PIXELS}px, min(100%, {rows * 8}px))"
      {@attach paint}
    ></canvas>
    <span class="handle" style:left="{columns * zoom}px"></span>
  </div>
</div>

<style>
  .picture {
    display: flex;
    flex: 1;
    flex-direction: column;
    gap: 8px;
    min-width: 0;
    min-height: 92px;
    container-type: inline-size;
  }

  .controls,
  label {
    display: flex;
    align-items: center;
    gap: 6px;
  }

  .controls {
    --control-height: 24px;
    font-size: 12px;
  }

  input {
    width: 50px;
    padding: 0 6px;
    text-align: right;
  }

  button {
    gap: 0.28em;
    padding: 0 8px;
  }

  .hint {
    margin-left: 4px;
  }

  @container (width < 230px) {
    .long {
      display: none;
    }
  }

  .frame {
    position: relative;
    flex: 1;
    min-height: 60px;
    overflow: hidden;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    outline-offset: 0;
    background: var(--surface);
    cursor: ew-resize;
    touch-action: none;
  }

  canvas {
    position: absolute;
    image-rendering: pixelated;
  }

  .handle {
    position: absolute;
    inset-block: 0;
    border-left: 2px solid var(--accent-text);
  }

  .handle::after {
    content: '';
    position: absolute;
    top: calc(50% - 16px);
    left: -2px;
    width: 10px;
    height: 32px;
    border-radius: 0 5px 5px 0;
    background: var(--accent-text);
  }
</style>
