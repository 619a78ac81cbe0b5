/** All that `import ... from 'bytegrid/node'` gives: the library, and files of any size. docs/library.md is its manual. */
export * from '../index';
export type { DataFile, Row, RowOptions, TableDescription, TextRow } from './data-file';
export { openFile, type OpenOptions } from './open-file';
