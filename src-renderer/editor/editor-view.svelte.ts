import type { LayoutPath } from '../../src-main/protocol';
import { commands } from '../state/commands';
import { doc } from '../state/document.svelte';
import { layout } from '../state/layout.svelte';
import { tableNameOf } from './field-facts';
import { fieldPath, freeName, valueAt, type OutlineField, type Section } from './outline';
import { insertField, makeTable } from './text-edits';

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

  /** Puts the keyboard on a field that an edit has made, once the table has it. */
  async reveal(path: LayoutPath, part: RowPart): Promise<void> {
    await layout.settled();
    this.show('fields');
    this.wanted = { path, part };
  }

  /** Gives a struct or an array a table of its own, and shows that. */
  async makeTable(path: LayoutPath): Promise<void> {
    if (!(await layout.isSound())) return;
    layout.edit(makeTable(layout.text, path));
    await layout.settled();
    const field = valueAt(layout.outline, path) as OutlineField | undefined;
    if (field && !layout.fault) await doc.showTable(tableNameOf(field));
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
