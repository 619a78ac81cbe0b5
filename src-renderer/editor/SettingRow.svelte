<!-- @component One layout key or field option: its label and its control. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import type { LayoutPath } from '../../src-main/protocol';
  import ComboInput from '../controls/ComboInput.svelte';
  import { matching } from '../controls/completion';
  import Mistake from '../controls/Mistake.svelte';
  import { doc } from '../state/document.svelte';
  import { layout } from '../state/layout.svelte';
  import LayoutMistake from './LayoutMistake.svelte';
  import { startsWith, valueAt } from './outline';
  import type { Setting } from './settings';
  import { valuesOf } from './suggestions';
  import { readAmount, readNames, readText, showNames, showValue } from './typed-values';

  /** `within` is the path of a field's options, or empty for the layout's own keys. */
  const { setting, within = [] }: { setting: Setting; within?: LayoutPath } = $props();

  /** A longer value goes under its label, where it has the whole width. */
  const LONGEST_BESIDE = 16;

  const id = $props.id();
  const { keys, label, kind, blank } = $derived(setting);
  const path = $derived([...within, ...keys]);
  const value = $derived(valueAt(layout.outline, path));
  const wrong = $derived(layout.fault?.path !== undefined && startsWith(layout.fault.path, path));
  const words = $derived(valuesOf(keys[0], doc.vocabulary));
  const meanings = $derived(within.length > 0 ? doc.vocabulary.fieldOptions : doc.vocabulary.layoutKeys);
  const isTable = $derived(kind === 'enum' || kind === 'flags');
  const json = $derived(JSON.stringify(value));
  const control = $derived({ id, 'aria-invalid': wrong, 'aria-describedby': wrong ? `${id}-mistake` : undefined });

  let typed = $state('');
  let problem = $state('');
  const long = $derived(kind !== 'prose' && !isTable && typed.length > LONGEST_BESIDE);
  /** What the typing last came to. The box is rewritten only for another value, so `0.10` can be typed in peace. */
  let written: string | undefined;

  function write(next: unknown): void {
    written = JSON.stringify(next);
    layout.set(path, next);
  }

  function read(): void {
    if (kind !== 'enum' && kind !== 'flags') return write(kind === 'amount' ? readAmount(typed) : readText(typed));
    const table = readNames(typed, kind);
    problem = 'problem' in table ? table.problem : '';
    if ('names' in table) write(table.names);
  }

  $effect.pre(() => {
    if (json === written) return;
    written = json;
    untrack(() => ([typed, problem] = [isTable ? showNames(value) : showValue(value), '']));
  });
</script>

<div class={['setting', { flat: within.length === 0, prose: kind === 'prose', long }]}>
  <label
    for={id}
    class="muted ellipsis"
    class:caption={kind === 'prose'}
    title={meanings.find(({ name }) => name === keys[0])?.meaning}
  >
    {label}
  </label>
  {#if kind === 'switch'}
    <input
      {...control}
      type="checkbox"
      checked={value === true}
      onchange={({ currentTarget }) => write(currentTarget.checked || undefined)}
    />
  {:else if kind === 'word'}
    {@const others = words.filter((word) => word !== blank)}
    {@const given = value === blank ? '' : showValue(value)}
    <select
      {...control}
      class="mono"
      class:muted={given === ''}
      value={given}
      onchange={({ currentTarget }) => write(readText(currentTarget.value))}
    >
      <option value="">{blank}</option>
      {#each given === '' || others.includes(given) ? others : [...others, given] as word (word)}
        <option>{word}</option>
      {/each}
    </select>
  {:else if kind === 'open-word'}
    <ComboInput
      {...control}
      class="mono"
      placeholder={blank}
      bind:value={typed}
      ontext={read}
      complete={(text, _, asked) => ({
        from: 0,
        to: text.length,
        options: matching(
          words.map((word) => ({ text: word })),
          asked ? '' : text,
        ),
      })}
    />
  {:else}
    <!-- Also for one line, so that a long expression wraps and is not cut off. -->
    <textarea
      {...control}
      class:mono={kind !== 'prose'}
      placeholder={blank}
      spellcheck="false"
      aria-multiline={isTable || kind === 'prose'}
      bind:value={typed}
      oninput={read}
      onkeydown={(event) => event.key === 'Enter' && !isTable && kind !== 'prose' && event.preventDefault()}></textarea>
  {/if}
</div>
{#if problem}
  <Mistake message={problem} />
{:else if wrong}
  <LayoutMistake id="{id}-mistake" onmended={() => document.getElementById(id)?.focus()} />
{/if}

<style>
  .setting {
    --control-height: 22px;
    display: grid;
    grid-template-columns: 88px minmax(0, 1fr);
    align-items: start;
    gap: 4px;
    padding: 1px 0;
  }

  label {
    line-height: 22px;
  }

  .setting > :global(:is(input:not([type='checkbox']), select, textarea)) {
    padding: 0 5px;
    border-radius: 4px;
    text-overflow: ellipsis;
  }

  .setting > select {
    padding-right: 18px;
    background-position:
      right 9px center,
      right 5px center;
  }

  option {
    background: var(--surface);
    color: var(--text);
  }

  [type='checkbox'] {
    justify-self: start;
    margin-top: 5px;
  }

  .setting > :global(:is(input, select, textarea):not(:hover, :focus, [aria-invalid='true'])) {
    border-color: var(--line);
  }

  /* The layout's own keys read as a list of values, and show their boxes when they are pointed at. */
  .flat:not(.long) > .mono {
    padding-right: 18px !important;
    text-align: right;
  }

  .flat:not(:hover) > :is(select, textarea):not(:focus, [aria-invalid='true']) {
    border-color: transparent;
    background-color: transparent;
  }

  .setting > textarea {
    height: auto;
    max-height: 150px;
    padding-block: 2px 0;
    line-height: 18px;
    resize: none;
    field-sizing: content;
  }

  .prose,
  .long {
    grid-template-columns: minmax(0, 1fr);
    gap: 0;
  }

  .prose > label {
    line-height: inherit;
  }

  .prose > textarea {
    width: calc(100% + 6px);
    max-height: none;
    margin: 2px 0 0 -6px;
    font-size: 12px;
  }
</style>
