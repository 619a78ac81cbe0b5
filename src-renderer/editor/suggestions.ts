/** What to offer for a type, and for any place in a layout's text. */
import { getLocation } from 'jsonc-parser';
import type { Vocabulary } from '../../src-main/protocol';
import type { Completion, Suggestion } from '../controls/completion';

type Words = { name: string; meaning: string }[];

const MATCH_KEYS: Words = [
  { name: 'extension', meaning: 'the file name’s ending, without the dot' },
  { name: 'magic', meaning: 'the file’s leading bytes, in hex' },
];

/** Types that go after the usual ones. */
const RARE = /^([ui](24|40|48|56|128)|b?f16|f80|ibm32|real48|mbf32|vax32|[au]law)$/;

/** Every type, then the forms of the numeric type that `typed` starts with. */
export function typeSuggestions({ types }: Vocabulary, typed: string): Suggestion[] {
  const all = types
    .toSorted((a, b) => Number(RARE.test(a.name)) - Number(RARE.test(b.name)))
    .map(({ name, meaning }): Suggestion => {
      const placeholder = /\[(\d+)\]$/.exec(name)?.[1];
      return { text: name, label: name.replace(/\[\d+\]$/, '[n]'), detail: meaning, placeholder };
    });
  const base = /^[a-z]+\d+/.exec(typed)?.[0];
  const type = types.find(({ name }) => name === base);
  if (type?.family !== 'integer' && type?.family !== 'number') return all;
  if (type.hasByteOrder) {
    all.push({ text: `${base}be`, detail: 'big-endian' }, { text: `${base}le`, detail: 'little-endian' });
  }
  all.push({ text: `${base}[2]`, label: `${base}[n]`, detail: 'an array of n', placeholder: '2' });
  if (type.hasBitFields) all.push({ text: `${base}:1`, label: `${base}:n`, detail: 'n bits', placeholder: '1' });
  return all;
}

/** The values that a layout key or field option takes, where they are few. */
export function valuesOf(key: unknown, { encodings, times }: Vocabulary): string[] {
  const values = new Map<unknown, string[]>([
    ['endian', ['little', 'big', 'cdab', 'badc']],
    ['align', ['packed', 'natural']],
    ['unpack', ['auto', 'gzip', 'zlib', 'zstd', 'xz', 'lzma', 'hex', 'ihex', 'srec']],
    ['framing', ['cobs', 'slip']],
    ['invalid', ['keep', 'skip', 'resync']],
    ['display', ['hex', 'bin']],
    ['encoding', encodings],
    ['time', times],
  ]);
  return values.get(key) ?? [];
}

/** Suggestions for the string that the caret is in, to go between its quotes. */
export function completeLayoutText(text: string, caret: number, vocabulary: Vocabulary): Completion | null {
  const { path, isAtPropertyKey, previousNode: node } = getLocation(text, caret);
  if (!node || text[node.offset] !== '"' || caret <= node.offset) return null;
  const closed = node.length > 1 && text[node.offset + node.length - 1] === '"';
  const from = node.offset + 1;
  const to = node.offset + node.length - Number(closed);
  if (caret > to) return null;

  const place = (typeof path[0] === 'number' ? ['record', ...path] : path).join('/');
  const inField = /^(?:record|header)\/\d+(?:\/1\/\d+)*\/(.*)$/.exec(place)?.[1];
  const words = (list: Words): Suggestion[] => list.map(({ name, meaning }) => ({ text: name, detail: meaning }));
  const isOption = /^2\/[^/]*$/.test(inField ?? '');
  let options: Suggestion[] = [];
  if (!isAtPropertyKey && inField === '1') options = typeSuggestions(vocabulary, text.slice(from, caret));
  else if (!isAtPropertyKey && (isOption || path.length === 1)) {
    options = valuesOf(path.at(-1), vocabulary).map((value) => ({ text: value }));
  } else if (isOption) options = words(vocabulary.fieldOptions);
  else if (path.length === 1) options = words(vocabulary.layoutKeys);
  else if (isAtPropertyKey && path[0] === 'match') options = words(MATCH_KEYS);
  return { from, to, options };
}
