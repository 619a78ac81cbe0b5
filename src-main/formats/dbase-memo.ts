/**
 * Memos, which lie in blocks of a file beside their table. A record holds the number of the first block.
 *
 *     dBase III (.dbt)      text  1A
 *     dBase IV to 7 (.dbt)  FF FF 08 00  length with these eight bytes (little-endian)  text
 *     FoxPro (.fpt)         kind  length (both big-endian)  text
 */
import { nameReference } from '../layout/expression/parse';
import { field } from '../layout/fields';
import type { Descriptor, FieldOptions } from '../layout/format';
import type { Source } from '../source/source';
import { readText } from './block';
import type { Names } from './fields';
import type { Candidate } from './known-format';

const DBASE_III = 0x83;
const FOXPRO_VERSIONS = [0x30, 0x31, 0x32, 0xf5];
const USUAL_BLOCK = 512;

export interface MemoFile {
  source: Source;
  extension: string;
  kind: 'dBase III' | 'dBase IV' | 'FoxPro';
}

/** Gives null, and a note, if the table's memo file is not there. */
export function findMemoFile(file: Candidate, version: number): MemoFile | null {
  const isFoxPro = FOXPRO_VERSIONS.includes(version);
  // FoxPro's forms, reports and databases are tables too, with memo files such as .sct beside .scx.
  const own = isFoxPro && /^[a-z]{2}[xc]$/.test(file.extension) ? [`${file.extension.slice(0, 2)}t`] : [];
  const extensions = [...own, ...(isFoxPro ? ['fpt', 'dbt'] : ['dbt', 'fpt'])];
  for (const extension of extensions) {
    const source = file.beside(extension);
    if (!source || source.size < 22) continue;
    if (extension !== 'dbt') return { source, extension, kind: 'FoxPro' };
    const isOld = (version === DBASE_III || version === 3) && readText(source, USUAL_BLOCK, 4) !== '\xff\xff\b\0';
    return { source, extension, kind: isOld ? 'dBase III' : 'dBase IV' };
  }
  file.note(
    `The memos of this table are in a .${extensions[0]} file that is not beside it, so only their block numbers show.`,
  );
  return null;
}

export function memoHeader({ kind, extension }: MemoFile): Descriptor {
  if (kind === 'dBase III') return [];
  const place = { from: kind === 'FoxPro' ? 6 : 20, file: extension };
  return [['memo_block_size', kind === 'FoxPro' ? 'u16be' : 'u16', { ...place, unit: 'bytes' }]];
}

/** The fields that read one memo. `block` names the field with its block number. Without an encoding it is bytes. */
export function memoFields(memos: MemoFile, names: Names, name: string, block: string, encoding?: string): Descriptor {
  const { kind, extension } = memos;
  const blockSize =
    kind === 'dBase III' ? USUAL_BLOCK : `(header.memo_block_size ? header.memo_block_size : ${USUAL_BLOCK})`;
  const place = (offset: number): FieldOptions => {
    return { from: `${block} * ${blockSize}${offset > 0 ? ` + ${offset}` : ''}`, file: extension, if: `${block} > 0` };
  };
  const type = encoding ? 'char' : 'bytes';
  if (kind === 'dBase III') return [field(name, `${type}[*]`, { ...place(0), until: '\x1a', encoding })];
  const length = names.claim(`${name}_length`);
  return [
    [length, kind === 'FoxPro' ? 'u32be' : 'u32', { ...place(4), hidden: true }],
    field(name, `${type}[${nameReference(length)}${kind === 'FoxPro' ? '' : ' - 8'}]`, { ...place(8), encoding }),
  ];
}

/** Some of the memos' text, for guessing their encoding. The first byte of a run may belong to a length, and is dropped. */
export function memoSample({ source }: MemoFile): string {
  const runs = readText(source, USUAL_BLOCK, 2 ** 18).match(/[ -\xfe]{5,}/g) ?? [];
  return runs.map((run) => run.replace(/^[\x80-\xfe](?![\x80-\xbf])/, '')).join(' ');
}
