<script lang="ts">
  import { onMount, tick } from 'svelte';
  import { on } from 'svelte/events';
  import type { Search } from '../../src-main/protocol';
  import { call } from '../bridge';
  import Icon from '../controls/Icon.svelte';
  import Segments from '../controls/Segments.svelte';
  import { commands } from '../state/commands';
  import { doc } from '../state/document.svelte';
  import { focusData } from '../state/focus';
  import { showPane } from '../state/panes.svelte';
  import { place } from '../state/place.svelte';
  import { selection } from '../state/selection.svelte';
  import { withKeys } from './shortcuts';

  const PLACEHOLDERS = { text: 'Part of a cell', value: 'A whole cell', bytes: 'de ad be ef' };

  let open = $state(false);
  let input = $state<HTMLInputElement>();
  let query = $state('');
  let chosenKind = $state<Search['kind']>('text');
  let oneColumn = $state(false);
  let remark = $state.raw<{ text: string; error?: true } | null>(null);
  /** The last search, less its starting place. */
  let searched = '';
  let latestRequest = 0;

  const kind = $derived(doc.table ? chosenKind : 'bytes');

  onMount(() => commands.on({ find: show, 'find-next': () => void (query ? next() : show()) }));

  async function show(): Promise<void> {
    open = doc.hasFile;
    await tick();
    input?.focus();
    input?.select();
  }

  function close(): void {
    open = false;
    const running = doc.job('find');
    if (running) void call('cancel', { job: running.id });
    focusData(kind === 'bytes' ? 'bytes' : 'grid');
  }

  /** A new search from the very first cell or byte includes it. */
  function search(): Search {
    const column = oneColumn ? selection.column : null;
    const fresh = searched !== (searched = JSON.stringify([kind, query, column]));
    if (kind === 'bytes') return { kind, query, after: fresh && selection.offset === 0 ? null : selection.offset };
    const after = { position: selection.position, column: selection.column ?? 0 };
    return { kind, query, column, after: fresh && after.position + after.column === 0 ? null : after };
  }

  async function next(): Promise<void> {
    if (!query) return;
    const request = ++latestRequest;
    const asked = search();
    remark = null;
    const reply = await call('find', asked);
    if (request !== latestRequest || (!reply.ok && reply.fault.kind === 'cancelled')) return;
    if (!reply.ok || !reply.value) {
      remark = { text: reply.ok ? 'No match' : reply.fault.message, error: true };
      open = true;
      return;
    }
    const { position, column, offset } = reply.value;
    let wrapped = false;
    if (asked.kind === 'bytes') {
      wrapped = asked.after !== null && offset <= asked.after;
      const length = asked.query.replace(/0x|\\x|[^\da-f]/gi, '').length / 2;
      showPane('bytes', true);
      selection.goToOffset(offset);
      selection.bytes = { anchor: offset + Math.max(0, Math.floor(length) - 1), corner: offset };
    } else if (position !== null && column !== null) {
      wrapped = asked.after !== null && (position - asked.after.position || column - asked.after.column) <= 0;
      place.arrange([doc.columns[column]], { hidden: false });
      selection.selectCell({ position, column });
    }
    if (wrapped) remark = { text: 'Went on from the start' };
  }

  function forget(): void {
    remark = null;
  }

  function keydown(event: KeyboardEvent): void {
    if (event.key === 'Escape') close();
    else if (event.key === 'Enter' && event.target instanceof HTMLInputElement) void next();
  }
</script>

<!-- A remark lasts until the user does something else. -->
<svelte:window onpointerdowncapture={forget} onkeydowncapture={forget} oninputcapture={forget} />

{#if open}
  <search data-part {@attach (bar) => on(bar, 'keydown', keydown)}>
    <div class="row">
      <input
        class="mono"
        aria-label="Find"
        placeholder={PLACEHOLDERS[kind]}
        spellcheck="false"
        bind:this={input}
        bind:value={query}
      />
      <Segments
        label="What to find"
        options={[
          { value: 'text', label: 'Text', disabled: !doc.table },
          { value: 'value', label: 'Value', disabled: !doc.table },
          { value: 'bytes', label: 'Hex bytes' },
        ]}
        bind:value={() => kind, (value) => (chosenKind = value)}
        onpick={() => input?.focus()}
      />
      <label class:off={kind === 'bytes'}>
        <input type="checkbox" disabled={kind === 'bytes'} bind:checked={oneColumn} />This column
      </label>
      <button class="next" aria-label="Find next" disabled={!query} title={withKeys('find-next')} onclick={next}>
        <Icon name="arrow-down" size={14} />
      </button>
      <span class={['ellipsis', remark?.error ? 'error' : 'muted']} role="status" title={remark?.text}>
        {remark?.text}
      </span>
    </div>
    <button class="icon" aria-label="Close find" onclick={close}><Icon name="close" /></button>
  </search>
{/if}

<style>
  search {
    --control-height: 26px;
    position: relative;
    z-index: 4;
    container-type: inline-size;
    display: flex;
    flex: none;
    gap: 4px;
    padding: 6px 6px 6px 8px;
    border-bottom: 1px solid var(--line);
    background: var(--surface-pane);
    font-size: 12px;
  }

  .row {
    display: flex;
    flex: 1;
    align-items: center;
    gap: 8px;
    min-width: 0;
  }

  .mono {
    flex: 0 1 240px;
    width: 0;
  }

  .next {
    width: var(--control-height);
    padding: 0;
  }

  label {
    display: flex;
    align-items: center;
    gap: 5px;
    white-space: nowrap;
  }

  .off {
    color: var(--text-muted);
  }

  span {
    flex: 1;
  }

  span:empty {
    position: absolute;
  }

  /* With no room beside the buttons, a remark hangs below the box, so the rows stay where they are. */
  @container (width < 760px) {
    span:not(:empty) {
      position: absolute;
      top: calc(100% - 3px);
      max-width: calc(100% - 16px);
      padding: 3px 8px;
      border: 1px solid var(--line);
      border-radius: var(--radius);
      background: var(--surface-raised);
      box-shadow: var(--shadow);
      white-space: normal;
    }
  }
</style>
