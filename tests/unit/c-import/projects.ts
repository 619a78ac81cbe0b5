import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { type CReading, readC } from '../../../src-main/c-import';
import type { CSettings } from '../../../src-main/c-import/settings';

const dataOf = (size?: number) => (size === undefined ? undefined : { size, start: 0 });

export function readFile(path: string, settings: CSettings = {}, size?: number) {
  return readC({ text: readFileSync(path, 'utf8'), path, name: basename(path), settings, data: dataOf(size) });
}

export function readText(text: string, settings: CSettings = {}, size?: number) {
  return readC({ text, settings, data: dataOf(size) });
}

export function layoutIn({ result }: CReading) {
  if (!result.ok) throw new Error(result.fault.message);
  return result.value;
}

export function faultIn({ result }: CReading) {
  if (result.ok) throw new Error('It was not refused.');
  return result.fault.message;
}
