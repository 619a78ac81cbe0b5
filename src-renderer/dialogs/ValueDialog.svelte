<!-- @component The whole of one cell: an array by its elements, bytes as a hex dump, anything else as text. -->
<script lang="ts">
  import type { CellDetail, Reply } from '../../src-main/protocol';
  import { call } from '../bridge';
  import Dialog from '../controls/Dialog.svelte';
  import { typeLine } from '../type-line';
  import { clamp, grouped, hexOffset, plural } from '../numbers';
  import { doc } from '../state/document.svelte';
  import { attempt } from '../state/notices.svelte';
  import type { Cell } from '../state/selection.svelte';
  import { dumpLines, listElements, listLines } from './value-lines';

  const { cell, onclose }: { cell: Cell; onclose: () => void } = $props();

  const LINE = 20;
  const MOST_LINES = 16;

  let reply = $state.raw<Reply<CellDetail> | null>(null);
  let scrollTop = $state(0);

  const info = $derived(doc.columns.at(cell.column));
  const detail = $derived(reply?.ok ? reply.value : null);
  const text = $derived(detail?.text ?? '');
  const elements = $derived(info?.kind === 'list' ? listElements(text) : []);
  const lines = $derived.by(() => {
    if (elements.length > 0) return listLines(elements);
    return info?.kind === 'bytes' && /^[\da-f]+…?$/.test(text) ? dumpLines(text) : null;
  });
  const first = $derived(Math.max(0, Math.floor(scrollTop / LINE) - MOST_LINES));

  const facts = $derived(
    detail &&
      info && [
        `Row ${grouped(detail.row)}`,
        typeLine(info),
        ...(elements.length > 0 && !detail.cut ? [plural(elements.length, 'element')] : []),
        ...(detail.length > 0 ? [`${plural(detail.length, 'byte')} at ${hexOffset(detail.offset)}`] : []),
      ],
  );

  $effect(() => {
    const { epoch } = doc;
    void call('cell', cell).then((fresh) => epoch === doc.epoch && (reply = fresh));
  });

  async function copy(): Promise<void> {
    await attempt('copyText', { text });
    onclose();
  }
</script>

{#if reply}
  <Dialog title={info?.name ?? 'Value'} width={740} {onclose} onsubmit={onclose}>
    {#if !reply.ok}
      <p class="error">{reply.fault.message}</p>
    {:else}
      <p class="muted">{facts?.join(' · ')}</p>
      <div
        class="value mono"
        role="textbox"
        tabindex="0"
        aria-label="Value"
        aria-readonly="true"
        aria-multiline="true"
        style:max-height="{MOST_LINES * LINE}px"
        style:line-height="{LINE}px"
        onscroll={({ currentTarget }) => (scrollTop = currentTarget.scrollTop)}
      >
        {#if lines}
          <div style:height="{lines.count * LINE}px" style:padding-top="{first * LINE}px">
            {#each { length: clamp(lines.count - first, 0, 3 * MOST_LINES) }, index}
              {@const line = lines.line(first + index)}
              <div class="line"><span class="label muted">{line.label.padStart(6)}</span>{line.text}</div>
            {/each}
          </div>
        {:else if text}
          {text}
        {:else}
          <span class="muted">{reply.value.text === null ? 'No value in this record' : 'Empty'}</span>
        {/if}
      </div>
      {#if reply.value.cut}<p class="muted">Only the first million characters show. An export has all of it.</p>{/if}
    {/if}
    {#snippet footer()}
      <button type="button" disabled={!text} onclick={copy}>Copy</button>
      <button class="primary">Done</button>
    {/snippet}
  </Dialog>
{/if}

<style>
  .value {
    box-sizing: content-box;
    padding: 8px 12px;
    overflow: auto;
    overflow-anchor: none;
    overflow-wrap: anywhere;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--surface);
    white-space: pre-wrap;
    user-select: text;
  }

  .line {
    white-space: pre;
  }

  .label {
    margin-right: 3ch;
    user-select: none;
  }
</style>
