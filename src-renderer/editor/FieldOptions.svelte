<!-- @component A field's options, and what can be done with the field, under its line. -->
<script lang="ts">
  import Icon from '../controls/Icon.svelte';
  import Menu from '../controls/Menu.svelte';
  import { doc } from '../state/document.svelte';
  import { layout } from '../state/layout.svelte';
  import { editorView } from './editor-view.svelte';
  import { canBeTable, isTable } from './field-facts';
  import type { FieldRow, RowAction } from './field-rows';
  import { valueAt, type OutlineField } from './outline';
  import SettingRow from './SettingRow.svelte';
  import { fieldSettings } from './settings';

  const { row, field, onact }: { row: FieldRow; field: OutlineField; onact: (action: RowAction) => void } = $props();

  let all = $state(false);
  /** An option that was given stays when it is cleared, so that its box does not vanish under the caret. */
  const seen: string[] = [];

  const given = $derived.by(() => {
    seen.push(...Object.keys(field[2] ?? {}).filter((key) => !seen.includes(key)));
    return seen.filter((key) => key !== 'table' || isTable(field));
  });
  /** The field's type, in its usual spelling while the layout can be read: the text may say `uint16_t`. */
  const type = $derived.by(() => {
    const usual = valueAt(layout.parsed, [...row.path, 1]);
    if (typeof field[1] !== 'string') return field[1];
    if (typeof usual === 'string' && layout.faultText === layout.text) spellings[field[1]] = usual;
    return spellings[field[1]] ?? field[1];
  });
  const spellings: Record<string, string> = Object.create(null);

  const actions = [
    { label: 'Add a field below', hint: 'Shift+Enter', run: () => onact('insert') },
    { label: 'Duplicate', run: () => onact('duplicate') },
    { label: 'Move up', hint: 'Alt+↑', run: () => onact('move-up') },
    { label: 'Move down', hint: 'Alt+↓', run: () => onact('move-down') },
    { label: 'Remove', hint: 'Alt+Delete', run: () => onact('remove') },
  ];

  function toggleTable(): void {
    if (isTable(field)) layout.set([...row.path, 2, 'table'], undefined);
    else void editorView.makeTable(row.path);
  }

  function keydown(event: KeyboardEvent): void {
    if (event.key !== 'Escape') return;
    editorView.wanted = { path: row.path, part: 'options' };
    onact('options');
  }
</script>

<!-- svelte-ignore a11y_no_noninteractive_element_interactions (Escape comes up from the controls inside) -->
<div class="options" role="group" aria-label="Options of {field[0]}" onkeydown={keydown}>
  {#each fieldSettings(type, given, all, doc.vocabulary) as setting (setting.keys[0])}
    <SettingRow
      setting={setting.kind === 'table' ? { ...setting, blank: field[0] } : setting}
      within={[...row.path, 2]}
    />
  {/each}
  {#if isTable(field) || canBeTable(field)}
    <button class="link table" onclick={toggleTable}>
      <Icon name="table" size={13} />{isTable(field) ? 'Make these rows columns again' : 'Make these rows a table'}
    </button>
  {/if}
  <div class="foot">
    <button class="link" onclick={() => (all = !all)}>{all ? 'Fewer options' : 'More options'}</button>
    <Menu class="quiet" items={actions} align="end">Arrange<Icon name="chevron-down" size={12} /></Menu>
  </div>
</div>

<style>
  .options {
    margin: 2px 0 6px;
    padding: 6px 8px 4px;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--surface);
  }

  .table {
    gap: 5px;
    margin-top: 6px;
    font-size: 12px;
  }

  .foot {
    --control-height: 22px;
    display: flex;
    align-items: center;
    justify-content: space-between;
    margin-top: 4px;
    font-size: 12px;
  }

  .foot :global(.quiet) {
    gap: 2px;
    padding: 0 2px 0 6px;
    color: var(--text-muted);
  }
</style>
