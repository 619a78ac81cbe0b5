<!-- @component Opens the dialog that a command asks for, one at a time. -->
<script lang="ts">
  import { onMount, type Component } from 'svelte';
  import ComputedDialog from '../grid/editing/ComputedDialog.svelte';
  import FieldDialog from '../grid/editing/FieldDialog.svelte';
  import { commands } from '../state/commands';
  import { doc } from '../state/document.svelte';
  import { inDialog } from '../state/focus';
  import { layout } from '../state/layout.svelte';
  import { notices } from '../state/notices.svelte';
  import { summarise } from '../summary/actions';
  import SummaryDialog from '../summary/SummaryDialog.svelte';
  import ColumnsDialog from './ColumnsDialog.svelte';
  import ExportDialog from './ExportDialog.svelte';
  import GoToDialog from './GoToDialog.svelte';
  import OtherFilesDialog from './OtherFilesDialog.svelte';
  import ShortcutsDialog from './ShortcutsDialog.svelte';

  type Dialog = Component<{ onclose: () => void }>;

  let Shown = $state.raw<Dialog | null>(null);

  function show(dialog: Dialog): void {
    if (!inDialog()) Shown = dialog;
  }

  function showForTable(dialog: Dialog): void {
    if (doc.table) show(dialog);
    else if (doc.hasFile) notices.show('The file needs a layout first.');
  }

  async function showForLayout(dialog: Dialog): Promise<void> {
    if (await layout.isSound()) showForTable(dialog);
  }

  onMount(() =>
    commands.on({
      'go-to': () => doc.hasFile && show(GoToDialog),
      columns: () => showForTable(ColumnsDialog),
      export: () => showForTable(ExportDialog),
      'export-others': () => showForTable(OtherFilesDialog),
      summarise: () => !inDialog() && void summarise(),
      'summary-dialog': () => showForTable(SummaryDialog),
      'edit-column': () => void showForLayout(FieldDialog),
      'add-column': () => void showForLayout(ComputedDialog),
      shortcuts: () => show(ShortcutsDialog),
    }),
  );
</script>

{#if Shown}<Shown onclose={() => (Shown = null)} />{/if}
