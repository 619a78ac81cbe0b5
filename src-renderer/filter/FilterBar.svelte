<!-- @component The filter, applied as it is typed. A mistake is marked in place, and the last good filter stays. -->
<script lang="ts">
  import { onMount, tick, untrack } from 'svelte';
  import type { Fault } from '../../src-main/protocol';
  import { call } from '../bridge';
  import ComboInput from '../controls/ComboInput.svelte';
  import Icon from '../controls/Icon.svelte';
  import Mistake from '../controls/Mistake.svelte';
  import { grouped } from '../numbers';
  import { commands } from '../state/commands';
  import { doc } from '../state/document.svelte';
  import { completeFilter, exampleFilter } from './completion';

  const PAUSE_MS = 350;

  const id = $props.id();
  let text = $state('');
  let input = $state<HTMLInputElement>();
  let suggesting = $state(false);
  let scrolled = $state(0);
  let failure = $state.raw<{ text: string; fault: Fault } | null>(null);
  /** Filters sent from here that have not come back in a status yet. They must not overwrite later typing. */
  let sent: string[] = [];
  let timer: ReturnType<typeof setTimeout> | undefined;

  const fault = $derived(failure?.text === text ? failure.fault : null);
  const current = $derived(text.trim() === doc.filter.trim());
  const scan = $derived(doc.job('filter'));

  async function apply(): Promise<void> {
    clearTimeout(timer);
    const filter = text.trim() === '' ? '' : text;
    if (filter.trim() === (sent.at(-1) ?? doc.filter).trim()) return;
    sent.push(filter.trim());
    const reply = await call('setFilter', { filter });
    if (!reply.ok) sent = sent.filter((other) => other !== filter.trim());
    if (filter === text) failure = reply.ok || reply.fault.kind === 'cancelled' ? null : { text, fault: reply.fault };
  }

  function replace(next: string): void {
    text = next;
    input?.focus();
    void apply();
  }

  function choose(choice: string): void {
    if (fault?.range) replace(text.slice(0, fault.range.from) + choice + text.slice(fault.range.to));
  }

  function typed(): void {
    clearTimeout(timer);
    timer = setTimeout(apply, PAUSE_MS);
  }

  function keydown(event: KeyboardEvent): void {
    if (event.key === 'Enter') void apply();
    else if (event.key === 'Escape' && text !== '') replace(current ? '' : doc.filter);
    else if (event.key === 'ArrowDown') input?.click();
    else return;
    event.preventDefault();
  }

  $effect(() => {
    const filter = doc.filter;
    untrack(() => {
      const index = sent.indexOf(filter.trim());
      sent = index < 0 ? [] : sent.slice(index + 1);
      // A filter that a change of layout has ended stays in the box, to come back once its columns do.
      const ended = filter === '' && doc.table !== checkedTable;
      if (index < 0 && !ended) [text, failure] = [filter, null];
    });
  });

  let checkedTable = doc.table;
  $effect(() => {
    checkedTable = doc.table;
    if (checkedTable) untrack(() => void apply());
  });

  onMount(() => {
    const stop = commands.on({ filter: () => void tick().then(() => (input?.focus(), input?.select())) });
    return () => (stop(), clearTimeout(timer));
  });
</script>

<div class="filter" class:wrong={fault && !suggesting} class:off={!doc.table} role="search">
  <div class="box mono">
    <ComboInput
      bind:value={text}
      {@attach (box) => void (input = box)}
      onsuggesting={(open) => (suggesting = open)}
      aria-label="Filter"
      aria-invalid={fault !== null}
      aria-describedby={fault && !suggesting ? id : undefined}
      placeholder={exampleFilter(doc.columns)}
      disabled={!doc.table}
      complete={(text, caret) => completeFilter(text, caret, doc.columns, doc.vocabulary)}
      ontext={typed}
      onkeydown={keydown}
      onscroll={({ currentTarget }) => (scrolled = currentTarget.scrollLeft)}
    />
    {#if fault?.range && !suggesting}
      {@const { from, to } = fault.range}
      <div class="marks" aria-hidden="true" style:translate="{-scrolled}px">
        {text.slice(0, from)}<mark>{text.slice(from, to) || ' '}</mark>
      </div>
    {/if}
  </div>
  <span class="count mono muted" role="status" aria-busy={!doc.complete}>
    {#if doc.filter !== '' && !fault}
      {grouped(doc.positions)}
      {doc.positions === 1 ? 'match' : 'matches'}{doc.complete ? '' : ' so far'}
    {/if}
  </span>
  {#if text !== ''}
    <button class="icon" aria-label="Clear the filter" title="Clear the filter" onclick={() => replace('')}>
      <Icon name="close" size={14} />
    </button>
  {/if}
  {#if scan}<div class="progress" style:scale="{scan.progress} 1"></div>{/if}
  {#if fault && !suggesting}
    <div class="message floating">
      <Mistake {id} message={fault.message} choices={fault.range && fault.choices} onchoose={choose} />
    </div>
  {/if}
</div>

<style>
  .filter {
    --control-height: 22px;
    position: relative;
    display: flex;
    flex: 1;
    align-items: center;
    gap: 4px;
    min-width: 0;
    height: 28px;
    padding-right: 3px;
    border: 1px solid var(--line-strong);
    border-radius: var(--radius);
    background: var(--surface);
  }

  .filter:has(:global(input:focus)) {
    outline: 2px solid var(--accent-text);
    outline-offset: -1px;
  }

  .filter.wrong {
    border-color: var(--danger);
    outline-color: var(--danger) !important;
  }

  .off {
    border-color: var(--line);
    background: none;
  }

  .box {
    position: relative;
    flex: 1;
    min-width: 60px;
    margin-left: 9px;
    overflow: hidden;
  }

  .box :global(input) {
    display: block;
    width: 100%;
    height: 26px;
    padding: 0;
    border: 0;
    outline: none;
    background: none;
  }

  .marks {
    position: absolute;
    top: 0;
    color: transparent;
    line-height: 26px;
    white-space: pre;
    pointer-events: none;
  }

  mark {
    background: none;
    color: transparent;
    text-decoration: underline wavy var(--danger);
    text-decoration-skip-ink: none;
    text-underline-offset: 3px;
  }

  .count {
    padding: 0 4px;
    white-space: nowrap;
  }

  .progress {
    position: absolute;
    inset: auto 4px 0;
    height: 2px;
    background: var(--accent-text);
    transform-origin: left;
  }

  .message {
    position: absolute;
    top: calc(100% + 5px);
    left: -1px;
    max-width: 100%;
    overflow: hidden;
  }

  /* The marked text and the red border say enough while the user is elsewhere, and the grid stays clear. */
  .filter:not(:focus-within, :hover) .message {
    display: none;
  }
</style>
