/** What the preload script and the main process agree on. It has no imports that run, as the preload can load none. */
import type { Calls, DescriptionFile, DocumentCalls } from '../protocol';

export const CALL_CHANNEL = 'bytegrid:call';
export const EVENT_CHANNEL = 'bytegrid:event';

/** The page's calls, and those that the preload script makes with the path of a dropped file. */
export type Requests = Calls & {
  openDropped(args: { path: string }): void;
  dropDescription(args: { path: string }): DescriptionFile | null;
};

export const DOCUMENT_CALLS = [
  'setLayout',
  'showTable',
  'addSummary',
  'removeSummary',
  'setFilter',
  'checkFilter',
  'setSort',
  'page',
  'bytes',
  'cell',
  'headerValues',
  'interpret',
  'recordAt',
  'probe',
  'locate',
  'find',
  'statistics',
  'plot',
  'plotValues',
  'plotColumns',
  'tableChoices',
  'setTableChoices',
  'previewColumn',
  'storedExpression',
  'planRename',
  'guess',
  'cancel',
] as const satisfies (keyof DocumentCalls)[];

export const CALLS = [
  ...DOCUMENT_CALLS,
  'ready',
  'openDialog',
  'openRecent',
  'openDemo',
  'showContents',
  'recentFiles',
  'forgetRecent',
  'rememberPlace',
  'rememberPanes',
  'rememberDraft',
  'parseLayout',
  'formatLayout',
  'layoutRange',
  'listLayouts',
  'loadLayout',
  'saveLayout',
  'renameLayout',
  'duplicateLayout',
  'deleteLayout',
  'deletedLayouts',
  'undeleteLayout',
  'layoutRevisions',
  'importLayoutFile',
  'exportLayoutFile',
  'copyLayoutAs',
  'openDescription',
  'chooseProjectFolder',
  'importDescription',
  'exportRows',
  'exportTables',
  'exportFiles',
  'csvSigns',
  'revealExport',
  'savePlot',
  'copyCells',
  'copyText',
] as const satisfies (keyof Calls)[];
