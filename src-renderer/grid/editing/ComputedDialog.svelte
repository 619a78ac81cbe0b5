<!-- @component Adds a `calc` to the table on show. -->
<script lang="ts">
  import { unusedName } from '../../editor/field-facts';
  import { completeFilter } from '../../filter/completion';
  import { doc } from '../../state/document.svelte';
  import { layout } from '../../state/layout.svelte';
  import { addComputed, tryComputed } from './column-edits';
  import ColumnForm from './ColumnForm.svelte';

  const { onclose }: { onclose: () => void } = $props();

  const { text } = layout;
  const { columns } = doc;
  const example =
    columns.findLast(({ kind, reference }) => kind === 'number' && reference.length < 16)?.reference ?? '$row';
  const names = columns.map(({ name }) => name);
</script>

<ColumnForm
  title="Add a computed column"
  action="Add"
  name={unusedName('computed', names)}
  label="Value"
  text=""
  placeholder="{example} - previous({example})"
  hint="Write it as a filter is written. Whole numbers divide to a whole number, so write / 2.0 for a fraction. It is saved in the layout, as a calc."
  complete={(typed, caret) => completeFilter(typed, caret, columns, doc.vocabulary)}
  attempt={(name, expression) => tryComputed(text, name, expression)}
  onapply={addComputed}
  {onclose}
/>
