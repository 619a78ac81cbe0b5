<script lang="ts" module>
  type Target = 'row' | 'offset' | 'column';

  let lastTarget: Target = 'row';
</script>

<script lang="ts">
  import { call } from '../bridge';
  import Dialog from '../controls/Dialog.svelte';
  import Segments from '../controls/Segments.svelte';
  import { grouped, hexOffset, parseWholeNumber, plural } from '../numbers';
  import { doc } from '../state/document.svelte';
  import { focusData } from '../state/focus';
  import { place } from '../state/place.svelte';
  import { selection } from '../state/selection.svelte';

  const { onclose }: { onclose: () => void } = $props();

  const LABELS = { row: 'Row', offset: 'Byte offset', column: 'Column' };

  let input: HTMLInputElement;
  let target = $state<Target>(doc.table ? lastTarget : 'offset');
  let text = $state('');
  let problem = $state<string | null>(null);
  let went = false;

  const hint = $derived(
    {
      row: `From 0 to ${grouped(Math.max(0, doc.records - 1))}${doc.complete ? '' : ' so far'}.`,
      offset: `From 0 to ${hexOffset(Math.max(0, doc.size - 1))}, in decimal or hex.`,
      column: `The name of one of ${plural(doc.columns.length, 'column')}, or part of it.`,
    }[target],
  );

  /** Each of these gives what is wrong, or null once it has gone there. */
  function goToColumn(): string | null {
    const names = doc.columns.map(({ name }) => name.toLowerCase());
    const wanted = text.trim().toLowerCase();
    const column = names.includes(wanted) ? names.indexOf(wanted) : names.findIndex((name) => name.includes(wanted));
    if (column < 0) return 'No column has that in its name.';
    place.arrange([doc.columns[column]], { hidden: false });
    selection.selectColumn(column);
    return null;
  }

  function goToOffset(offset: number): string | null {
    if (offset >= doc.size) return `That is past the end. The file has ${plural(doc.size, 'byte')}.`;
    selection.goToOffset(offset);
    return null;
  }

  async function goToRow(row: number): Promise<string | null> {
    const records = plural(doc.records, doc.rowNoun);
    if (row >= doc.records) {
      return doc.complete
        ? `That is past the end. The ${doc.tables.length > 1 ? 'table' : 'file'} has ${records}.`
        : `Only ${records} have been found so far.`;
    }
    const reply = await call('locate', { row });
    if (!reply.ok) return reply.fault.message;
    const { position } = reply.value;
    if (position === null)
      return doc.complete ? 'The filter leaves that row out.' : 'That row has not been reached yet.';
    selection.selectCell({ position, column: selection.wanted.column });
    return null;
  }

  async function go(): Promise<void> {
    const number = parseWholeNumber(text);
    if (target === 'column') problem = goToColumn();
    else if (number === null) problem = 'Type a whole number, such as 1,000,000 or 0x4F00.';
    else problem = target === 'row' ? await goToRow(number) : goToOffset(number);
    if (problem !== null) return input.focus();
    if (doc.table) lastTarget = target;
    went = true;
    onclose();
  }

  function returnFocus(event: Event): void {
    if (!went) return;
    event.preventDefault();
    focusData();
  }
</script>

<Dialog title="Go to" width={380} {onclose} onsubmit={go} onreturnfocus={returnFocus}>
  <input
    class="mono"
    aria-label={LABELS[target]}
    aria-invalid={problem !== null}
    aria-describedby="go-to-hint"
    spellcheck="false"
    bind:this={input}
    bind:value={text}
    oninput={() => (problem = null)}
  />
  <Segments
    label="Where to go"
    options={(['row', 'offset', 'column'] as const).map((value) => ({
      value,
      label: LABELS[value],
      disabled: !doc.table && value !== 'offset',
    }))}
    bind:value={() => target, (value) => ([target, problem] = [value, null])}
    onpick={() => input.focus()}
  />
  <p id="go-to-hint" class={problem ? 'error' : 'muted'} role="status">{problem ?? hint}</p>
  {#snippet footer()}
    <button type="button" onclick={onclose}>Cancel</button>
    <button class="primary" disabled={text.trim() === ''}>Go</button>
  {/snippet}
</Dialog>

<style>
  input {
    flex: none;
    height: 34px;
    font-size: 14px;
  }

  p {
    margin: -2px 0 -6px;
    font-size: 12px;
  }
</style>
