import type { ImportSettings } from '../../../src-main/protocol';

/** Undoes all the settings that name fields of one struct. */
export const NO_TABLES: ImportSettings = {
  tag: undefined,
  message: undefined,
  messageSize: undefined,
  array: undefined,
  arrayCount: undefined,
};
