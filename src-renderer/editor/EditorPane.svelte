<!-- @component The layout pane: the picker, and four views of the one draft. -->
<script lang="ts">
  import { onMount } from 'svelte';
  import Tabs from '../controls/Tabs.svelte';
  import { isTextField } from '../state/focus';
  import { commands } from '../state/commands';
  import { doc } from '../state/document.svelte';
  import { layout } from '../state/layout.svelte';
  import { editorView, type EditorTab } from './editor-view.svelte';
  import FieldsTab from './FieldsTab.svelte';
  import HeaderTab from './HeaderTab.svelte';
  import ImportTab from './import/ImportTab.svelte';
  import LayoutPicker from './LayoutPicker.svelte';
  import TextTab from './TextTab.svelte';

  const TABS: { id: EditorTab; label: string }[] = [
    { id: 'fields', label: 'Fields' },
    { id: 'text', label: 'Text' },
    { id: 'import', label: 'Import' },
    { id: 'header', label: 'Header' },
  ];

  /** A box that edits the draft shares the draft's history. Any other box keeps its own. */
  function step(command: 'undo' | 'redo'): void {
    const focused = document.activeElement;
    if (focused?.closest('[data-edits-draft]')) layout[command]();
    else if (focused?.matches('input, textarea') && isTextField(focused)) document.execCommand(command);
    else if (!isTextField(focused) && !focused?.closest('[role=dialog]')) layout[command]();
  }

  function keydown(event: KeyboardEvent): void {
    const key = event.key.toLowerCase();
    const mod = doc.platform === 'darwin' ? event.metaKey : event.ctrlKey;
    if (!mod || event.altKey || (key !== 'z' && key !== 'y')) return;
    event.preventDefault();
    step(key === 'z' && !event.shiftKey ? 'undo' : 'redo');
  }

  onMount(() => commands.on({ undo: () => step('undo'), redo: () => step('redo') }));
</script>

<div class="editor">
  <LayoutPicker />
  <Tabs label="Views of the layout" tabs={TABS} bind:value={editorView.tab}>
    {#snippet panel(tab)}
      {#if tab === 'import'}
        <ImportTab />
      {:else if tab === editorView.tab && tab === 'header'}
        <HeaderTab />
      {:else if tab === editorView.tab}
        <div class="draft" role="presentation" data-edits-draft onkeydown={keydown}>
          {#if tab === 'fields'}<FieldsTab />{:else}<TextTab />{/if}
        </div>
      {/if}
    {/snippet}
  </Tabs>
</div>

<style>
  .editor,
  .draft {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
    min-height: 0;
  }

  .editor {
    height: 100%;
    container-type: inline-size;
  }
</style>
