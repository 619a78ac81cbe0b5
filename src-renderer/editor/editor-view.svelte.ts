import type { LayoutPath } from '../../src-main/protocol';
import { commands } from '../state/commands';
import { layout } from '../state/layout.svelte';
import { fieldPath, freeName, type OutlineField, type Section } from './outline';
import { insertField } from './text-edits';

export type EditorTab = 'fields' | 'text' | 'import' | 'header';
export type RowPart = 'name' | 'type' | 'options';

/** What the layout pane shows, which other panes can ask to change. */
class EditorView {
  tab = $state<EditorTab>('fields');
  /** A control that should take the focus. The list that has its row sees to it, and clears this. */
  wanted = $state.raw<{ path: LayoutPath; part: RowPart } | null>(null);

  show(tab: EditorTab): void {
    commands.raise('show-editor');
    this.tab = tab;
  }

  /** Adds a field at `path`, ready to be named. */
  addField(path: LayoutPath, siblings: OutlineField[]): void {
    layout.edit(insertField(layout.text, path, [freeName(siblings, 'field'), 'u8']));
    this.wanted = { path, part: 'name' };
  }

  appendField(section: Section): void {
    this.show('fields');
    const fields = layout.outline?.[section] ?? [];
    if (layout.outline) this.addField(fieldPath(section, [fields.length]), fields);
  }
}

export const editorView = new EditorView();
