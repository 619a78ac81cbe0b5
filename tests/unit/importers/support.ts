import { readDescription, runImporter } from '../../../src-main/importers';
import type { Imported, ImportSettings } from '../../../src-main/importers/importer';
import { kindOfText } from '../../../src-main/importers/kinds';
import { memorySource } from '../../../src-main/source/source';
import { readTable } from '../../support/read';

const dataOf = (bytes?: Uint8Array) => bytes && { source: memorySource(bytes), start: 0 };

export function importFile(path: string, settings: ImportSettings = {}, bytes?: Uint8Array) {
  const { kind, text } = readDescription(path);
  return runImporter({ kind: kind!, text, path, name: 'given' }, { settings, data: dataOf(bytes) });
}

/** The kind is told from the text, as it is in the window. */
export function importText(text: string, settings: ImportSettings = {}, bytes?: Uint8Array) {
  return runImporter({ kind: kindOfText(text)!, text }, { settings, data: dataOf(bytes) });
}

export function layoutOf({ result }: Imported) {
  if (!result.ok) throw new Error(result.fault.message);
  return result.value;
}

export function messageOf({ result }: Imported) {
  return result.ok ? 'There was no mistake.' : result.fault.message;
}

/** Each row as an object whose keys are the columns' names. */
export function rowsOf(bytes: Uint8Array, imported: Imported, options = {}) {
  const { names, rows } = readTable(bytes, layoutOf(imported), options);
  return rows.map((row) => Object.fromEntries(names.map((name, i) => [name, row[i]])));
}
