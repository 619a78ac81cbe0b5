<!--
@component A text box that suggests how to go on. bits-ui's combobox picks a whole value, where this completes the word
at the caret. `onkeydown` gets only the keys that the list leaves alone.
-->
<script lang="ts">
  import { tick } from 'svelte';
  import type { HTMLInputAttributes } from 'svelte/elements';
  import { textWidth } from '../text-width';
  import type { Completion, Suggestion } from './completion';

  interface Props extends Omit<HTMLInputAttributes, 'value' | 'onkeydown'> {
    value: string;
    /** Hears when the list opens and closes. */
    onsuggesting?: (open: boolean) => void;
    /** `asked` is true when the list was opened by a click or a key, and false when by typing. */
    complete: (text: string, caret: number, asked: boolean) => Completion | null;
    ontext: (text: string, picked: boolean) => void;
    onkeydown?: (event: KeyboardEvent) => void;
  }

  let { value = $bindable(), onsuggesting, complete, ontext, onkeydown, ...attributes }: Props = $props();

  /** The distance in pixels from the list's edge to its labels. */
  const LABEL_INSET = 12;

  const id = $props.id();
  let input = $state<HTMLInputElement>();
  let completion = $state.raw<Completion | null>(null);
  let active = $state(-1);

  const suggesting = $derived(completion !== null);

  function show(next: Completion | null): void {
    completion = next?.options.length ? next : null;
    onsuggesting?.(completion !== null);
  }

  function suggest(asked: boolean): void {
    const next = complete(value, input?.selectionStart ?? value.length, asked);
    const word = next ? value.slice(next.from, next.to) : '';
    const finished = !asked && next?.options.length === 1 && next.options[0].text === word;
    show(finished || (!asked && value === '') ? null : next);
    active = asked || word === '' ? (next?.options.findIndex(({ text }) => text === word) ?? -1) : 0;
  }

  /** Puts a suggestion in the box, and tells whether that changed the text. */
  function pick({ text, placeholder = '' }: Suggestion): boolean {
    if (!completion) return false;
    const { from, to } = completion;
    show(null);
    if (value.slice(from, to) === text) return false;
    value = value.slice(0, from) + text + value.slice(to);
    ontext(value, true);
    const start = from + text.lastIndexOf(placeholder);
    void tick().then(() => input?.setSelectionRange(start, start + placeholder.length));
    return true;
  }

  function takes(event: KeyboardEvent): boolean {
    if (event.ctrlKey && event.key === ' ') suggest(true);
    else if (!completion || event.altKey) return false;
    else if (event.key === 'ArrowDown') active = (active + 1) % completion.options.length;
    else if (event.key === 'ArrowUp') active = (active < 1 ? completion.options.length : active) - 1;
    else if (event.key === 'Escape') show(null);
    else if (active >= 0 && /^(Enter|Tab)$/.test(event.key) && !event.shiftKey) return pick(completion.options[active]);
    else {
      if (/^(Enter|Arrow|Home|End)/.test(event.key) || event.ctrlKey || event.metaKey) show(null);
      return false;
    }
    return true;
  }

  function keydown(event: KeyboardEvent): void {
    if (event.isComposing) return;
    if (!takes(event)) return onkeydown?.(event);
    event.preventDefault();
    event.stopPropagation();
  }

  function widthUpTo(box: HTMLInputElement, end: number): number {
    const { fontSize, fontFamily, paddingLeft } = getComputedStyle(box);
    return parseFloat(paddingLeft) + textWidth(box.value.slice(0, end), `${fontSize} ${fontFamily}`);
  }

  /** Puts the list in the top layer, under its word or where there is more room. */
  function place(list: HTMLElement): void {
    if (!input || !completion) return;
    list.showPopover();
    const box = input.getBoundingClientRect();
    const below = box.bottom + list.offsetHeight + 12 < innerHeight || box.top < innerHeight / 2;
    list.style.top = `${below ? box.bottom + 4 : box.top - list.offsetHeight - 4}px`;
    const left = box.left + widthUpTo(input, completion.from) - input.scrollLeft - LABEL_INSET;
    list.style.left = `${Math.max(8, Math.min(left, innerWidth - list.offsetWidth - 8))}px`;
  }
</script>

<svelte:window
  onresize={() => show(null)}
  onwheel={({ target }) => (target as Element).closest('.list') ?? show(null)}
/>

<input
  {...attributes}
  bind:this={input}
  bind:value
  role="combobox"
  aria-autocomplete="list"
  aria-expanded={suggesting}
  aria-controls={suggesting ? id : undefined}
  aria-activedescendant={suggesting && active >= 0 ? `${id}-${active}` : undefined}
  spellcheck="false"
  oninput={() => {
    ontext(value, false);
    suggest(false);
  }}
  onclick={() => suggest(true)}
  onkeydown={keydown}
  onblur={(event) => {
    show(null);
    attributes.onblur?.(event);
  }}
/>

{#if completion}
  <div
    {id}
    class="list floating"
    popover="manual"
    role="listbox"
    aria-label="Suggestions"
    tabindex="-1"
    onmousedown={(event) => event.preventDefault()}
    {@attach place}
    {@attach (list) => void (completion && list.children[active]?.scrollIntoView({ block: 'nearest' }))}
  >
    {#each completion.options as option, index (index)}
      <!-- svelte-ignore a11y_click_events_have_key_events, a11y_interactive_supports_focus (the box has the keys) -->
      <div id="{id}-{index}" role="option" aria-selected={index === active} onclick={() => pick(option)}>
        <span class="label mono ellipsis">{option.label ?? option.text}</span>
        {#if option.detail}<span class="detail muted ellipsis">{option.detail}</span>{/if}
      </div>
    {/each}
  </div>
{/if}

<style>
  .list {
    inset: auto;
    min-width: 200px;
    max-width: 400px;
    max-height: 258px;
    margin: 0;
    padding: 4px;
    color: var(--text);
    font: 13px var(--font);
  }

  [role='option'] {
    display: flex;
    align-items: center;
    justify-content: space-between;
    gap: 20px;
    height: 24px;
    padding: 0 8px;
    border-radius: 4px;
  }

  [role='option']:hover {
    background: var(--hover);
  }

  [role='option'][aria-selected='true'] {
    --text-muted: white;
    background: var(--accent);
    color: white;
  }

  .label {
    flex: none;
    max-width: 260px;
  }

  .detail {
    font-size: 12px;
  }
</style>
