/** Parses the attributes and keywords that change a type's size, alignment or packing. */
import { quoted } from '../../messages/wording';
import type { Token } from '../lexer';
import { attempt, fail, Problem } from '../problem';
import type { AlignRequest } from '../types';
import { measure, readNumber } from './expressions';
import { startsType } from './lookup';
import type { Attributes, Parser } from './parser';
import { ATTRIBUTE_WORDS } from './words';

const MODES = new Map(Object.entries({ QI: 1, byte: 1, HI: 2, SI: 4, DI: 8, TI: 16 }));

/** These attributes change a layout in ways that are not followed here. Other attributes do not bear on it. */
const UNFOLLOWED = /^(?:\w*vector_(?:size|type)|randomize_layout|copy|no_unique_address|endian)$/;

/** Adds the attributes at the cursor to `into`. True when there were any. */
export function readAttributes(parser: Parser, into: Attributes): boolean {
  const { cursor } = parser;
  const start = cursor.index;
  for (;;) {
    const word = cursor.peek();
    if (cursor.accept('__packed') || cursor.accept('__packed__')) into.packed = into.packedKeyword = true;
    else if (cursor.is('[') && cursor.is('[', 1)) inGroup(parser, into, (end) => readList(parser, into, end, false));
    else if (ATTRIBUTE_WORDS.has(word.text) && cursor.is('(', 1)) {
      cursor.next();
      inGroup(parser, into, (end) => {
        if (!/alignas/i.test(word.text)) return readList(parser, into, end, word.text === '__declspec');
        const bytes = startsType(parser, 1) ? measure(parser).align : readNumber(parser);
        if (bytes !== 0) into.request = stricter(into.request, requestOf(word, bytes, true));
      });
    } else return cursor.index > start;
  }
}

function inGroup({ cursor }: Parser, into: Attributes, read: (end: number) => void): void {
  const end = cursor.closer();
  const result = attempt(() => cursor.nested(() => read(end)));
  if (result instanceof Problem) into.problem ??= result;
  cursor.index = end + 1;
}

function readList(parser: Parser, into: Attributes, end: number, declspec: boolean): void {
  const { cursor, target } = parser;
  while (cursor.index < end) {
    const word = cursor.next();
    if (word.kind !== 'word') continue;
    const name = bare(word);
    const argument = cursor.is('(') ? cursor.peek(1) : undefined;
    const after = argument ? cursor.closer() + 1 : cursor.index;
    if (name === 'packed') into.packed = true;
    else if (name === (declspec ? 'align' : 'aligned')) {
      const request = requestOf(word, argument ? readNumber(parser) : target.defaultAlign, declspec);
      into.request = stricter(into.request, request);
      if (declspec) into.declspec = stricter(into.declspec, request);
    } else if (name === 'ms_struct' || name === 'gcc_struct') into.microsoft = name === 'ms_struct';
    else if (name === 'scalar_storage_order') into.endian = argument?.text === '"big-endian"' ? 'big' : 'little';
    else if (name === 'mode' && argument) {
      const mode = bare(argument);
      into.size = /^(?:word|pointer)$/.test(mode) ? target.pointer : MODES.get(mode);
      if (!into.size) fail(argument, `The mode ${quoted(mode)} is not supported.`);
    } else if (UNFOLLOWED.test(name)) fail(word, `The attribute ${quoted(name)} is not supported.`);
    cursor.index = after;
  }
}

function bare({ text }: Token): string {
  return text.startsWith('__') && text.endsWith('__') ? text.slice(2, -2) : text;
}

function requestOf(word: Token, bytes: number, firm: boolean): AlignRequest {
  if (bytes < 1 || bytes > 2 ** 28 || bytes & (bytes - 1)) {
    fail(word, `An alignment must be a power of two up to 2^28, not ${bytes}.`);
  }
  return { bytes, firm };
}

function stricter(a: AlignRequest | undefined, b: AlignRequest | undefined): AlignRequest | undefined {
  return a && b ? (a.bytes > b.bytes ? a : b) : (a ?? b);
}
