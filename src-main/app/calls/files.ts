import { BytegridError } from '../../messages/errors';
import { vocabulary } from '../../layout/vocabulary';
import { quoted } from '../../messages/wording';
import type { RecentFile } from '../../protocol';
import { DEMOS } from '../demo';
import { confirm } from '../dialogs';
import { PANES, checkedOrNull } from '../checks';
import type { CallContext, Handlers } from './handlers';

type Names =
  | 'ready'
  | `open${'Dialog' | 'Recent' | 'Demo' | 'Dropped'}`
  | 'showContents'
  | 'recentFiles'
  | 'forgetRecent'
  | `remember${'Place' | 'Panes' | 'Draft'}`;

export function fileCalls({ window, windows, savedWork }: CallContext): Handlers<Names> {
  function recentFile(id: number): RecentFile {
    const file = savedWork.store.recent.list().find((recent) => recent.id === id);
    if (!file) throw new BytegridError('usage', 'That file is no longer among the recent ones.');
    return file;
  }

  return {
    async ready() {
      await window.view.connect();
      savedWork.watch();
      const panes = savedWork.attempt(({ settings }) => settings.get('panes'));
      return { panes: checkedOrNull(PANES, panes), platform: process.platform, vocabulary };
    },
    openDialog: () => windows.openChosen(window),
    openRecent: ({ id }) => windows.open([recentFile(id).path], window),
    openDemo: ({ name }) => windows.open([DEMOS[name].file], window),
    openDropped({ path }) {
      if (!path) throw new BytegridError('file', 'What was dropped is not a file on a disk. Save it first.');
      return windows.open([path], window);
    },
    showContents: ({ shown }) => window.view.showContents(shown),
    recentFiles: () => savedWork.attempt(({ recent }) => recent.list()) ?? [],
    async forgetRecent({ id }) {
      const { name, path } = recentFile(id);
      const question = {
        message: `Remove ${quoted(name)} from the recent files?`,
        detail: 'The unsaved edits to its layout go with it. The file itself stays as it is.',
        yes: 'Remove',
        no: 'Cancel',
      };
      if (savedWork.store.recent.recall(path).draft?.edited && !(await confirm(window.frame, question))) return;
      await savedWork.change(({ recent }) => recent.forget(id));
    },
    rememberPlace: ({ place }) => window.view.rememberPlace(place),
    rememberPanes: ({ panes }) => savedWork.attempt(({ settings }) => settings.set('panes', panes)),
    rememberDraft: ({ draft }) => window.view.rememberDraft(draft),
  };
}
