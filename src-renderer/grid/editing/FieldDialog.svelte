<!-- @component Renames and retypes the field of the current column. -->
<script lang="ts">
  import type { Renaming } from '../../../src-main/protocol';
  import { call } from '../../bridge';
  import { matching, type Completion } from '../../controls/completion';
  import { outlineOf, valueAt, type OutlineField } from '../../editor/outline';
  import { typeSuggestions } from '../../editor/suggestions';
  import { doc } from '../../state/document.svelte';
  import { layout } from '../../state/layout.svelte';
  import { currentCell } from '../actions';
  import { changeField, pathOf, tryField, type Trial } from './column-edits';
  import ColumnForm from './ColumnForm.svelte';

  const { onclose }: { onclose: () => void } = $props();

  const { text } = layout;
  const column = doc.columns[currentCell().column];
  const path = pathOf(column.field);
  const [oldName, oldType] = valueAt(outlineOf(text), path) as OutlineField;
  const renamings: Record<string, Renaming> = Object.create(null);

  function complete(typed: string, _: number, asked: boolean): Completion {
    const start = asked ? '' : typed.trim();
    return { from: 0, to: typed.length, options: matching(typeSuggestions(doc.vocabulary, start), start) };
  }

  async function attempt(name: string, type: string): Promise<Trial> {
    const reply = name === oldName ? null : await call('planRename', { path, name });
    if (reply && !reply.ok) return { problem: reply.fault.message };
    if (reply) renamings[name] = reply.value;
    return tryField(text, column, type, reply?.value ?? null);
  }
</script>

<ColumnForm
  title="Rename or retype {oldName}"
  action="Apply"
  name={oldName}
  label="Type"
  text={String(oldType)}
  {complete}
  {attempt}
  onapply={(edited, name) => changeField(edited, renamings[name] ?? null)}
  {onclose}
/>
