<!-- @component One field: its colour, offset, name and type, and the way to its options. -->
<script lang="ts">
  import ComboInput from '../controls/ComboInput.svelte';
  import { matching, type Completion } from '../controls/completion';
  import Icon from '../controls/Icon.svelte';
  import { colourIn } from '../field-colour';
  import { hexOffset, plural } from '../numbers';
  import { doc } from '../state/document.svelte';
  import { layout } from '../state/layout.svelte';
  import { editorView, type RowPart } from './editor-view.svelte';
  import type { FieldRow, RowAction } from './field-rows';
  import type { LineFit } from './line-fit';
  import type { OutlineField, Section } from './outline';
  import { typeSuggestions } from './suggestions';
  import { nestField } from './text-edits';

  interface Props {
    row: FieldRow;
    field: OutlineField;
    fit: LineFit;
    active: boolean;
    selected: boolean;
    open: boolean;
    folded: boolean;
    /** The index in the field's tuple of what has a mistake. */
    wrong: string | number | undefined;
    mistakeId: string;
    onact: (action: RowAction, part: RowPart) => void;
    onenter: () => void;
    ongrab: (event: PointerEvent) => void;
  }

  const { row, field, fit, active, selected, open, folded, wrong, mistakeId, onact, onenter, ongrab }: Props = $props();

  const STRUCT = { text: 'struct', detail: 'a group of fields' };

  const [name, type] = $derived(field);
  const hasOptions = $derived(Object.keys(field[2] ?? {}).length > 0);
  const isPadding = $derived(typeof type === 'string' && /^\s*pad/i.test(type));
  const colour = $derived.by(() => {
    const fields = layout.outline?.[row.path[0] as Section];
    const isHeader = row.path[0] === 'header' && !fields?.[row.indexes[0]]?.[2]?.table;
    return isHeader || isPadding ? 'var(--line-strong)' : colourIn(fields, row.indexes);
  });
  const place = $derived.by(() => {
    const { offset = null, size = null } = row.info ?? {};
    const facts = [offset !== null && `At ${hexOffset(offset)}.`, size !== null && `${plural(size, 'byte')}.`];
    return [...facts, 'Drag to move, or press Alt+↑ or Alt+↓.'].filter(Boolean).join(' ');
  });

  function attributes(part: RowPart, index: number): Record<string, unknown> {
    const described = wrong === index ? mistakeId : undefined;
    return { 'data-control': part, tabindex: active ? 0 : -1, 'aria-describedby': described };
  }

  function completeType(text: string, _: number, asked: boolean): Completion {
    const typed = asked ? '' : text.trim();
    return { from: 0, to: text.length, options: matching([...typeSuggestions(doc.vocabulary, typed), STRUCT], typed) };
  }

  function setType(text: string): void {
    // A calc is nothing without its value, which is an option.
    if (text === 'calc' && !open) onact('options', 'type');
    if (text !== STRUCT.text) return layout.set([...row.path, 1], text);
    editorView.wanted = { path: [...row.path, 1, 0], part: 'name' };
    layout.edit(nestField(layout.text, row.path, 'u8'), [...row.path, 1].join('.'));
  }

  function keydown(event: KeyboardEvent, part: RowPart): void {
    const { key, altKey, shiftKey } = event;
    const typing = event.target instanceof HTMLInputElement;
    if (event.isComposing) return;
    if (key === 'ArrowUp') onact(altKey ? 'move-up' : 'previous', part);
    else if (key === 'ArrowDown') onact(altKey ? 'move-down' : 'next', part);
    else if (key === 'Enter' && shiftKey) onact('insert', part);
    else if (key === 'Enter' && altKey) onact('options', part);
    else if (key === 'Enter' && part === 'name') editorView.wanted = { path: row.path, part: 'type' };
    else if (key === 'Enter' && typing) onact('next', 'name');
    else if (key === 'Delete' && (altKey || !typing)) onact('remove', part);
    else if (key === 'Escape' && open) onact('options', part);
    else return;
    event.preventDefault();
  }
</script>

<div
  class={['line', { selected, open, stacked: fit.stacked }]}
  style:--name-width="{fit.nameWidth}px"
  role="group"
  aria-label="Field {name}"
  onfocusin={onenter}
>
  <span class="grip mono muted" role="presentation" title={place} style:--colour={colour} onpointerdown={ongrab}>
    {row.info ? (row.info.offset ?? '·') : ''}
  </span>
  <input
    {...attributes('name', 0)}
    class="name"
    class:muted={isPadding}
    aria-label="Name"
    aria-invalid={wrong === 0}
    title={typeof field[2]?.note === 'string' ? `${name}: ${field[2].note}` : name}
    spellcheck="false"
    value={name}
    oninput={({ currentTarget }) => layout.set([...row.path, 0], currentTarget.value)}
    onkeydown={(event) => keydown(event, 'name')}
  />
  {#if typeof type === 'string'}
    <ComboInput
      {...attributes('type', 1)}
      class="type mono"
      aria-label="Type"
      aria-invalid={wrong === 1}
      title={type}
      value={type}
      complete={completeType}
      ontext={setType}
      onfocus={({ currentTarget }) => currentTarget.select()}
      onkeydown={(event) => keydown(event, 'type')}
    />
  {:else}
    <button
      {...attributes('type', 1)}
      class="quiet type struct mono"
      aria-expanded={!folded}
      onclick={() => onact('fold', 'type')}
      onkeydown={(event) => keydown(event, 'type')}
    >
      struct<Icon name={folded ? 'chevron-right' : 'chevron-down'} size={12} />
    </button>
  {/if}
  <button
    {...attributes('options', 2)}
    class="quiet options"
    class:error={wrong === 2}
    class:given={hasOptions}
    aria-label={fit.hint ? `Options: ${fit.hint}` : 'Options'}
    aria-expanded={open}
    title="Options (Alt+Enter)"
    onclick={() => onact('options', 'options')}
    onkeydown={(event) => keydown(event, 'options')}
  >
    {#if fit.hint}{fit.hint}{:else}<Icon name="more" size={14} />{/if}
  </button>
  <button
    class="icon remove"
    tabindex="-1"
    aria-label="Remove"
    title="Remove (Alt+Delete)"
    onclick={() => onact('remove', 'name')}
  >
    <Icon name="close" size={12} />
  </button>
</div>

<style>
  .line {
    --control-height: 22px;
    display: grid;
    grid-template-columns: var(--grip-width) var(--name-width) minmax(0, 1fr) auto var(--remove-width);
    align-items: center;
    border-radius: var(--radius);
  }

  .line:hover,
  .open {
    background: var(--hover);
  }

  .line.selected {
    background: var(--accent-soft);
  }

  .grip {
    position: relative;
    height: var(--row-height);
    padding-right: 3px;
    font-size: 11px;
    line-height: var(--row-height);
    text-align: right;
    cursor: grab;
    touch-action: none;
  }

  .grip::before {
    content: '';
    position: absolute;
    inset: 6px auto 6px 6px;
    width: 4px;
    border-radius: 2px;
    background: var(--colour);
  }

  .line > :global(input) {
    padding: 0 3px;
    border-radius: 4px;
    text-overflow: ellipsis;
  }

  .line > :global(input:not(:focus, [aria-invalid='true'])) {
    border-color: transparent;
    background: none;
  }

  .line > :global(input:hover:not(:focus, [aria-invalid='true'])) {
    border-color: var(--line-strong);
  }

  .line > :global(:not([popover])) {
    grid-row: 1;
  }

  .line > :global(.type) {
    grid-column: 3;
  }

  .stacked > :global(.type:not([popover])) {
    grid-area: 2 / 2 / auto / -1;
    margin: -4px 2px 3px 0;
  }

  .name {
    grid-column: 2;
    font-weight: 500;
  }

  button {
    gap: 2px;
    min-width: 0;
    padding: 0 3px;
    border-radius: 4px;
  }

  .struct {
    justify-content: start;
    background-image: none;
  }

  .options {
    grid-column: 4;
    justify-content: end;
    min-width: 22px;
    font-size: 11px;
  }

  .options:not(.error) {
    color: var(--text-muted);
  }

  .remove {
    grid-column: 5;
    width: 16px;
    padding: 0;
  }

  .line:not(:hover, :focus-within, .open) :is(.remove, .options:not(.given)) :global(svg) {
    opacity: 0;
  }
</style>
