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
  import SettingLine from './SettingLine.svelte';
  import type { Setting } from './settings';
  import { valuesOf } from './suggestions';
  import { readAmount, readNames, readText, showNames, showValue } from './typed-values';

  /** `within` is the path of a field's options, or empty for the layout's own keys. */
  const { setting, within = [] }: { setting: Setting; within?: LayoutPath } = $props();

  /** A longer value goes under its label, where it has the whole width. */
  const LONGEST_BESIDE = 16;

  const id = $props.id();
  const { keys, label, kind, blank, choices } = $derived(setting);
  const path = $derived([...within, ...keys]);
  const value = $derived(valueAt(layout.outline, path));
  const wrong = $derived(layout.fault?.path !== undefined && startsWith(layout.fault.path, path));
  const words = $derived(valuesOf(keys[0], doc.vocabulary));
  const meanings = $derived(within.length > 0 ? doc.vocabulary.fieldOptions : doc.vocabulary.layoutKeys);
  const isNames = $derived(kind === 'enum' || kind === 'flags');
  const json = $derived(JSON.stringify(value));
  const control = $derived({ id, 'aria-invalid': wrong, 'aria-describedby': wrong ? `${id}-mistake` : undefined });

  let typed = $state('');
  let problem = $state('');
  const long = $derived(kind !== 'prose' && !isNames && typed.length > LONGEST_BESIDE);
  /** What the typing last came to. The box is rewritten only for another value, so `0.10` can be typed in peace. */
  let written: string | undefined;

  function write(next: unknown): void {
    written = JSON.stringify(next);
    layout.set(path, next);
  }

  function read(): void {
    if (kind === 'table') return write(readText(typed) ?? true);
    if (kind !== 'enum' && kind !== 'flags') return write(kind === 'amount' ? readAmount(typed) : readText(typed));
    const table = readNames(typed, kind);
    problem = 'problem' in table ? table.problem : '';
    if ('names' in table) write(table.names);
  }

  $effect.pre(() => {
    if (json === written) return;
    written = json;
    untrack(
      () =>
        ([typed, problem] = [
          isNames ? showNames(value) : showValue(kind === 'table' && value === true ? '' : value),
          '',
        ]),
    );
  });
</script>

<SettingLine
  {id}
  {label}
  meaning={meanings.find(({ name }) => name === keys[0])?.meaning}
  flat={within.length === 0}
  prose={kind === 'prose'}
  {long}
>
  {#if kind === 'switch'}
    <input
      {...control}
      type="checkbox"
      checked={value === true}
      onchange={({ currentTarget }) => write(currentTarget.checked || undefined)}
    />
  {:else if choices}
    {@const given = choices.findIndex((choice) => choice.value === value)}
    <select
      {...control}
      class="mono"
      class:muted={given === 0}
      value={given < 0 && value === setting.implied ? 0 : given}
      onchange={({ currentTarget }) => write(choices[Number(currentTarget.value)]?.value)}
    >
      {#each choices as choice, index (index)}<option value={index}>{choice.label}</option>{/each}
      {#if given < 0 && value !== setting.implied}<option value={-1}>{showValue(value)}</option>{/if}
    </select>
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
      aria-multiline={isNames || kind === 'prose'}
      bind:value={typed}
      oninput={read}
      onkeydown={(event) => event.key === 'Enter' && !isNames && kind !== 'prose' && event.preventDefault()}></textarea>
  {/if}
</SettingLine>
{#if problem}
  <Mistake message={problem} />
{:else if wrong}
  <LayoutMistake id="{id}-mistake" onmended={() => document.getElementById(id)?.focus()} />
{/if}
