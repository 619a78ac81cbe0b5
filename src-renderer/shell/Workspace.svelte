<!-- @component The panes, and the lines between them. -->
<script lang="ts">
  import EditorPane from '../editor/EditorPane.svelte';
  import Grid from '../grid/Grid.svelte';
  import GuessPane from '../guess/GuessPane.svelte';
  import BytePane from '../hex/BytePane.svelte';
  import InspectorPane from '../inspector/InspectorPane.svelte';
  import { clamp } from '../numbers';
  import { doc } from '../state/document.svelte';
  import { focusData } from '../state/focus';
  import { panes } from '../state/panes.svelte';
  import TableBar from '../tables/TableBar.svelte';
  import FindBar from './FindBar.svelte';
  import Splitter from './Splitter.svelte';

  const LEAST = { editor: 240, inspector: 200, bytes: 80, gridWidth: 360, gridHeight: 180 };

  let width = $state(0);
  let height = $state(0);

  const sideRoom = $derived(width - LEAST.gridWidth);
  const mostEditor = $derived(sideRoom - (panes.inspector.shown ? LEAST.inspector : 0));
  const editor = $derived(panes.editor.shown ? clamp(panes.editor.size, LEAST.editor, mostEditor) : 0);
  const inspector = $derived(clamp(panes.inspector.size, LEAST.inspector, sideRoom - editor));
  const bytes = $derived(clamp(panes.bytes.size, LEAST.bytes, height - LEAST.gridHeight));

  const parts = $derived([width > 0, doc.table !== null, ...Object.values(panes).map(({ shown }) => shown)].join());

  // The keyboard starts on the data, and comes back to it when the part that had it goes.
  $effect(() => {
    void parts;
    const focused = document.activeElement;
    if (focused === document.body || !focused?.checkVisibility()) focusData();
  });
</script>

<main bind:clientWidth={width} bind:clientHeight={height}>
  <div class="side" style:width="{editor}px" hidden={!panes.editor.shown} data-part><EditorPane /></div>
  {#if panes.editor.shown}
    <Splitter pane="editor" label="Width of the layout pane" size={editor} min={LEAST.editor} max={mostEditor} />
  {/if}

  <div class="middle">
    <FindBar />
    <GuessPane />
    {#if doc.table}
      <TableBar />
      <div class="rows" data-part><Grid /></div>
    {/if}
    {#if doc.table && panes.bytes.shown}
      <Splitter
        pane="bytes"
        label="Height of the byte pane"
        size={bytes}
        min={LEAST.bytes}
        max={height - LEAST.gridHeight}
      />
    {/if}
    {#if doc.hasFile && (panes.bytes.shown || !doc.table)}
      <div class={['bytes', { alone: !doc.table }]} style:flex-basis={doc.table && `${bytes}px`} data-part>
        <BytePane />
      </div>
    {/if}
  </div>

  {#if doc.hasFile && panes.inspector.shown}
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

  .bytes {
    min-height: 80px;
  }

  .alone {
    flex: 1;
    border-top: 1px solid var(--line);
  }
</style>
