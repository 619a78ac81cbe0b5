<script lang="ts">
  import { onMount, untrack } from 'svelte';
  import ContextMenu from '../controls/ContextMenu.svelte';
  import type { MenuEntry } from '../controls/menu';
  import { clamp, hexOffset, plural } from '../numbers';
  import { doc } from '../state/document.svelte';
  import { onEditCommands } from '../state/focus';
  import { place } from '../state/place.svelte';
  import { selection } from '../state/selection.svelte';
  import { drag, wheelHandler } from '../viewport/pointer';
  import { jumpTo, lastFirst, reveal, scrollBy, type Extent } from '../viewport/scroll';
  import Scrollbar from '../viewport/Scrollbar.svelte';
  import { steady } from '../viewport/steady.svelte';
  import { byteMenu } from './byte-menu';
  import ByteLine from './ByteLine.svelte';
  import { Bytes } from './bytes.svelte';
  import { copyBytes } from './copy-bytes';
  import { lineCount, lineGrid, lineOf, lineStart, offsetAt } from './lines';
  import RowLinks from './RowLinks.svelte';

  const LINE_HEIGHT = 22;
  /** Bytes stand further apart when there is room. */
  const HEX_PITCH = { least: 18, most: 21 };
  const TEXT_PITCH = 6.6;
  const GAP = 12;

  const bytes = new Bytes();

  let element: HTMLElement;
  let width = $state(0);
  let height = $state(0);
  /** A byte in the top line. It keeps the place when the lines are cut differently. */
  let topOffset = $state(0);
  let menu = $state.raw<{ x: number; y: number; items: MenuEntry[] } | null>(null);

  const digits = $derived(Math.max(8, doc.size.toString(16).length));
  const hexLeft = $derived(GAP + digits * TEXT_PITCH + GAP);
  const room = $derived(width - hexLeft - 2 * GAP);
  /** The text column gives way if that lets each record have one line, so that fields stand in columns. */
  const textPitch = $derived.by(() => {
    const perByte = room / (doc.table?.recordSize ?? Infinity);
    return perByte >= HEX_PITCH.least && perByte < HEX_PITCH.least + TEXT_PITCH ? 0 : TEXT_PITCH;
  });
  const grid = $derived(lineGrid(Math.floor(room / (HEX_PITCH.least + textPitch)), doc.table));
  const hexPitch = $derived(clamp(Math.floor(room / grid.width - textPitch), HEX_PITCH.least, HEX_PITCH.most));
  const extent: Extent = $derived.by(() => {
    const sizes = { total: lineCount(grid, doc.size), visible: Math.max(1, Math.floor(height / LINE_HEIGHT)) };
    return { ...sizes, first: Math.min(lineOf(grid, topOffset), lastFirst(sizes)) };
  });

  const latest = $derived.by(() => {
    const length = width > 0 ? Math.min(extent.visible, extent.total - extent.first) : 0;
    const lines = Array.from({ length }, (_, index) => {
      const offset = lineStart(grid, extent.first + index);
      return { offset, runs: bytes.runs(offset, Math.min(doc.size, lineStart(grid, extent.first + index + 1))) };
    });
    return { epoch: doc.epoch, width: grid.width, lines, loaded: lines.every(({ runs }) => runs !== null) };
  });
  const view = steady(() => latest);

  const cursor = $derived(clamp(selection.bytes?.corner ?? selection.offset, 0, doc.size - 1));
  const marked = $derived.by(() => {
    const { bytes: range, detail, offset } = selection;
    if (range) return selection.byteRange;
    const inCell = detail && offset >= detail.offset && offset <= detail.offset + Math.max(0, detail.length - 1);
    return inCell ? { from: detail.offset, to: detail.offset + detail.length } : { from: cursor, to: cursor + 1 };
  });

  $effect(() => bytes.want(lineStart(grid, extent.first), lineStart(grid, extent.first + extent.visible)));

  const measured = $derived(width > 0);
  $effect(() => {
    const offset = selection.byteToShow?.offset;
    if (measured && offset !== undefined) untrack(() => show(offset));
  });

  $effect(() => {
    if (place.follow) topOffset = doc.size;
  });

  onMount(() => {
    const stop = onEditCommands('bytes', {
      copy,
      'select-all': () => (selection.bytes = { anchor: 0, corner: doc.size - 1 }),
    });
    return () => {
      stop();
      bytes.want(0, 0);
    };
  });

  function copy(): void {
    if (doc.size > 0) void copyBytes(marked.from, marked.to);
  }

  function scrollTo(line: number): void {
    if (!doc.table && line < lastFirst(extent)) place.follow = false;
    topOffset = lineStart(grid, line);
  }

  /** Shows a byte, and as much as fits of the marked bytes after it. */
  function show(offset: number): void {
    const line = lineOf(grid, offset);
    // A header that would fill most of the pane gives way to the records.
    const start = doc.table?.start ?? 0;
    if (topOffset === 0 && offset >= start && lineOf(grid, start) >= extent.visible / 2) topOffset = start;
    const end = offset === marked.from ? lineOf(grid, Math.max(offset, marked.to - 1)) : line;
    topOffset = lineStart(grid, reveal({ ...extent, first: jumpTo(extent, line) }, line, end + 1));
  }

  function moveTo(offset: number, extend: boolean): void {
    if (extend) selection.bytes = { anchor: selection.bytes?.anchor ?? cursor, corner: offset };
    else selection.goToOffset(offset);
    scrollTo(jumpTo(extent, lineOf(grid, offset)));
  }

  /** Gives the way to find the byte at any point, in the column in which this event happened. */
  function byteFinder(event: MouseEvent): (point: MouseEvent) => number {
    const { left, top } = element.getBoundingClientRect();
    const textLeft = hexLeft + grid.width * hexPitch + GAP;
    const inText = textPitch > 0 && event.clientX - left >= textLeft - GAP / 2;
    const [origin, pitch] = inText ? [textLeft, textPitch] : [hexLeft, hexPitch];
    return ({ clientX, clientY }) => {
      const line = extent.first + Math.floor((clientY - top) / LINE_HEIGHT);
      return offsetAt(grid, doc.size, line, Math.floor((clientX - left - origin) / pitch));
    };
  }

  function press(event: PointerEvent): void {
    if (event.button !== 0 || doc.size === 0) return;
    const byteAt = byteFinder(event);
    moveTo(byteAt(event), event.shiftKey);
    drag(event, (moved) => byteAt(moved) !== cursor && moveTo(byteAt(moved), true));
  }

  async function openMenu(x: number, y: number): Promise<void> {
    const { from, to } = selection.byteRange;
    if (doc.size > 0) menu = { x, y, items: await byteMenu(from, to, copy) };
  }

  function closeMenu(): void {
    menu = null;
    element.focus();
  }

  function contextMenu(event: MouseEvent): void {
    event.preventDefault();
    if (menu) return;
    const byte = byteFinder(event)(event);
    if (byte < selection.byteRange.from || byte >= selection.byteRange.to) moveTo(byte, false);
    void openMenu(event.clientX, event.clientY);
  }

  function keydown(event: KeyboardEvent): void {
    const line = lineOf(grid, cursor);
    if (event.key === 'ContextMenu' || (event.shiftKey && event.key === 'F10')) {
      event.preventDefault();
      scrollTo(jumpTo(extent, line));
      const { left, top } = element.getBoundingClientRect();
      const x = left + hexLeft + (cursor - lineStart(grid, line)) * hexPitch;
      return void openMenu(x, top + (line - extent.first + 1) * LINE_HEIGHT);
    }
    const down = (lines: number, index = cursor - lineStart(grid, line)): number =>
      offsetAt(grid, doc.size, line + lines, index);
    const mod = event.ctrlKey || event.metaKey;
    const targets: Record<string, number | undefined> = {
      ArrowLeft: cursor - 1,
      ArrowRight: cursor + 1,
      ArrowUp: down(-1),
      ArrowDown: down(1),
      PageUp: down(-extent.visible),
      PageDown: down(extent.visible),
      Home: mod ? 0 : down(0, 0),
      End: mod ? doc.size : down(0, grid.width),
      Escape: selection.bytes?.corner,
    };
    const target = targets[event.key];
    if (target === undefined || event.altKey || (mod && event.key.startsWith('Page'))) return;
    event.preventDefault();
    moveTo(clamp(target, 0, doc.size - 1), event.shiftKey);
  }
</script>

<div class="title">
  <h3>Bytes</h3>
  {#if doc.size > 0 && marked.to > marked.from}
    <span class="muted" role="status">{plural(marked.to - marked.from, 'byte')} at {hexOffset(marked.from)}</span>
  {/if}
  <RowLinks />
</div>
<div
  class="frame"
  bind:clientWidth={width}
  bind:clientHeight={height}
  onwheel={wheelHandler(LINE_HEIGHT, (lines) => scrollTo(scrollBy(extent, lines)))}
>
  <div
    id="bytes"
    class:stale={view.current.epoch !== doc.epoch}
    role="textbox"
    tabindex="0"
    aria-label="Bytes"
    aria-readonly="true"
    aria-multiline="true"
    aria-busy={!latest.loaded}
    style:--line-height="{LINE_HEIGHT}px"
    style:--hex-pitch="{hexPitch}px"
    style:--text-pitch="{TEXT_PITCH}px"
    style:--gap="{GAP}px"
    style:--offset-width="{digits * TEXT_PITCH}px"
    style:--bytes={view.current.width}
    bind:this={element}
    onpointerdown={press}
    oncontextmenu={contextMenu}
    onkeydown={keydown}
  >
    {#each view.current.lines as line, index (index)}
      <ByteLine
        {...line}
        {digits}
        {marked}
        {cursor}
        withText={textPitch > 0}
        ranged={selection.bytes !== null}
        table={doc.tableName}
        currentRow={selection.detail?.row}
      />
    {:else}
      {#if doc.size === 0}<p class="muted">The file is {doc.status.file?.missing ? 'gone' : 'empty'}.</p>{/if}
    {/each}
  </div>
  <Scrollbar label="Lines of bytes" controls="bytes" {extent} onscroll={scrollTo} />
</div>
{#if menu}<ContextMenu {...menu} onclose={closeMenu} />{/if}

<style>
  .title {
    display: flex;
    flex: none;
    align-items: baseline;
    gap: 10px;
    height: 29px;
    padding: 8px 12px 0;
    font-size: 11px;
    font-variant-numeric: tabular-nums;
    white-space: nowrap;
  }

  .title:has(+ .frame :focus) h3 {
    color: var(--accent-text);
  }

  .frame {
    position: relative;
    flex: 1;
    contain: strict;
  }

  #bytes {
    --cursor-colour: transparent;
    height: 100%;
    outline: none;
    font-family: var(--font-mono);
    font-size: 11px;
    text-rendering: geometricPrecision;
  }

  #bytes:focus {
    --cursor-colour: var(--text);
  }

  .stale {
    opacity: 0.35;
    transition: opacity 80ms 80ms;
  }

  p {
    padding: 0 12px;
    font: 13px var(--font);
  }
</style>
