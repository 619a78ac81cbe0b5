<!-- @component Asks how a new kind of message is known, and offers the kinds that the file has. -->
<script lang="ts">
  import type { LayoutPath, Tally } from '../../../src-main/protocol';
  import { call } from '../../bridge';
  import ComboInput from '../../controls/ComboInput.svelte';
  import { matching } from '../../controls/completion';
  import Dialog from '../../controls/Dialog.svelte';
  import Mistake from '../../controls/Mistake.svelte';
  import { grouped, plural } from '../../numbers';
  import { layout } from '../../state/layout.svelte';
  import { editorView } from '../editor-view.svelte';
  import { namesOf, reference, unusedName } from '../field-facts';
  import { outlineOf } from '../outline';
  import { addKind, kindsOf, kindWith, likeliest, objectionTo, plainFields, tagProbe } from './kinds';

  const { onclose }: { onclose: () => void } = $props();

  const SAMPLE_RECORDS = 100_000;
  const MOST_OFFERED = 24;

  const { text } = layout;
  const outline = outlineOf(text);
  const isFirst = kindsOf(outline).length === 0;
  const names = namesOf(plainFields(outline));
  const newTag = unusedName('kind', namesOf(outline.record));

  let { tag, length } = $state(likeliest(outline));
  let typedValue = $state<string | null>(null);
  let typedName = $state('');
  let tally = $state.raw<Tally | null>(null);
  let problem = $state<string>();
  let added: LayoutPath | undefined;

  const seen = $derived(
    (tally?.values[0] ?? []).map((entry) => ({ ...entry, table: kindWith(outline, tag, entry.text)?.table })),
  );
  const offered = $derived(
    [...seen.filter(({ table }) => !table), ...seen.filter(({ table }) => table)].slice(0, MOST_OFFERED),
  );
  /** The value of the new kind. Until the user types one, it is the commonest value that has no table yet. */
  const value = $derived(typedValue ?? seen.find(({ table }) => !table)?.text ?? '');
  const usualName = $derived(`${tag}_${value.trim().replace(/\W/g, '') || 1}`);

  $effect(() => {
    let latest = true;
    void call('probe', { ...tagProbe(text, { tag, length: length.trim() }), most: SAMPLE_RECORDS }).then((reply) => {
      if (latest) tally = reply.ok ? reply.value : null;
    });
    return () => (latest = false);
  });

  async function add(): Promise<void> {
    const kind = { name: typedName.trim() || usualName, tag, value: value.trim(), length: length.trim() };
    problem = objectionTo(outline, kind);
    if (problem || kind.value === '') return;
    const result = addKind(text, kind);
    const parsed = await call('parseLayout', { text: result.text });
    problem = parsed.ok ? undefined : parsed.fault.message;
    if (problem) return;
    layout.edit(result.text);
    added = result.path;
    onclose();
    await editorView.reveal([...added, 1, 0], 'name');
  }
</script>

<Dialog
  title="Add a kind of message"
  width={480}
  {onclose}
  onsubmit={add}
  onreturnfocus={(event) => added && event.preventDefault()}
>
  <div class="choices" oninput={() => (problem = undefined)}>
    <label for="kind-name">Name</label>
    <input id="kind-name" spellcheck="false" placeholder={usualName} bind:value={typedName} />

    <label for="kind-tag">When</label>
    <div class="condition">
      <select id="kind-tag" bind:value={tag} onchange={() => (typedValue = null)}>
        {#each names as name (name)}<option>{name}</option>{/each}
        {#if isFirst || !names.includes(tag)}<option value={newTag}>the next byte</option>{/if}
      </select>
      <label for="kind-value">is</label>
      <input
        id="kind-value"
        class="mono"
        spellcheck="false"
        placeholder="1, 0x2A or 'A'"
        bind:value={() => value, (typed) => (typedValue = typed)}
      />
    </div>

    {#if tally && offered.length > 0}
      <div class="seen" role="group" aria-labelledby="kind-seen">
        <p id="kind-seen" class="muted">Found in the first {plural(tally.records, 'record')}:</p>
        {#each offered as { text, count, table } (text)}
          <button
            type="button"
            disabled={table !== undefined}
            aria-pressed={text === value}
            title={plural(count, 'record')}
            onclick={() => ([typedValue, problem] = [text, undefined])}
          >
            <span class="mono">{text}</span>
            <span class="muted ellipsis">{table ?? `× ${grouped(count)}`}</span>
          </button>
        {/each}
      </div>
    {/if}

    {#if isFirst}
      <label for="kind-length">Length</label>
      <div class="stack">
        <ComboInput
          id="kind-length"
          class="mono"
          placeholder="that of its fields"
          aria-describedby="kind-length-hint"
          bind:value={length}
          ontext={() => (problem = undefined)}
          complete={(typed, _, asked) => ({
            from: 0,
            to: typed.length,
            options: matching(
              names.map((name) => ({ text: reference(name) })),
              asked ? '' : typed,
            ),
          })}
        />
        <p id="kind-length-hint" class="muted">
          How many bytes a kind’s own fields take, such as <span class="mono">length</span> or
          <span class="mono">length - 4</span>. With it, other kinds can be passed over.
        </p>
      </div>
    {/if}
  </div>
  {#if problem}<Mistake message={problem} />{/if}
  {#snippet footer()}
    <p class="purpose muted">Each kind gets a table of its own.</p>
    <button type="button" onclick={onclose}>Cancel</button>
    <button class="primary" disabled={value.trim() === ''}>Add</button>
  {/snippet}
</Dialog>

<style>
  .choices {
    display: grid;
    grid-template-columns: 56px minmax(0, 1fr);
    gap: 12px;
  }

  label {
    color: var(--text-muted);
    line-height: var(--control-height);
  }

  .condition {
    display: grid;
    grid-template-columns: minmax(0, 1fr) auto minmax(0, 1fr);
    gap: 10px;
  }

  .seen {
    --control-height: 24px;
    display: flex;
    flex-wrap: wrap;
    grid-column: 2;
    gap: 4px;
    margin-top: -4px;
  }

  .seen p {
    width: 100%;
  }

  .seen button {
    max-width: 160px;
    padding: 0 7px;
    font-size: 12px;
  }

  [aria-pressed='true'] {
    border-color: var(--accent-text);
    background-color: var(--accent-soft);
  }

  .stack {
    display: grid;
    gap: 6px;
  }

  p {
    font-size: 12px;
  }

  p .mono {
    font-size: 11px;
    white-space: nowrap;
  }

  .purpose {
    margin-right: auto;
  }
</style>
