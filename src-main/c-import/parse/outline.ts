/** What can be told of a declaration from its brackets alone, without understanding it. */
import type { TokenCursor } from '../token-cursor';
import type { Token } from '../lexer';
import { ATTRIBUTE_WORDS, hintsAtAttribute, TAG_WORDS } from './words';

/** A run of tokens, by index. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

/** No real list of template arguments is longer, and a run of comparisons must not be searched again and again. */
const LONGEST_ANGLE_GROUP = 2000;

/**
 * The parts between the `<` at `open` and its `>`, and the index at which reading goes on. Where a `>>` also closes the
 * list round this one, that is the index of the `>>` itself.
 */
export function angleGroup(cursor: TokenCursor, open: number): { parts: Span[]; next: number } | undefined {
  const parts: Span[] = [];
  let from = open + 1;
  let depth = 1;
  for (let index = from; index < open + LONGEST_ANGLE_GROUP; index = cursor.after(index)) {
    const { kind, text } = cursor.at(index);
    if (kind === 'end' || /^[;})\]]$/.test(text)) break;
    if (text === '<' && cursor.at(index - 1).kind === 'word') depth++;
    else if (text === '>' || text === '>>') depth -= text.length;
    if (depth <= 0) {
      if (index > from) parts.push({ from, to: index });
      return { parts, next: depth < 0 ? index : index + 1 };
    }
    if (text === ',' && depth === 1) {
      parts.push({ from, to: index });
      from = index + 1;
    }
  }
  return undefined;
}

/** The index past the declaration at the cursor: past its `;`, or past the body of a function. */
export function declarationEnd(cursor: TokenCursor, limit: number): number {
  /** The plain words since `struct`, `union` or `enum`, while a body could still follow. */
  let head: number | undefined;
  let inBases = false;
  let initializer = false;
  let called = false;
  for (let index = cursor.index; index < limit; index = cursor.after(index)) {
    const { kind, text } = cursor.at(index);
    const previous = cursor.at(index - 1);
    if (text === ';' || text === '}') return index + 1;
    if (text === '{') {
      // `T(int a) : x{a} {}` has braces that are not yet the body.
      const more = /^[,{]$/.test(cursor.at(cursor.after(index)).text);
      const isBody = called && head === undefined && !initializer && !more;
      if (cursor.after(index) === index + 1 || isBody) return cursor.after(index);
      called &&= head === undefined;
      head = undefined;
    } else if (text === '<' && previous.text === 'template') {
      index = Math.min(angleGroup(cursor, index)?.next ?? index + 1, limit) - 1;
    } else if (
      text === 'operator' &&
      /^[^\w;,:(]/.test(cursor.at(index + 1).text) &&
      cursor.at(index + 1).text !== '['
    ) {
      // The `=` of `operator=` and `operator+=` starts no initialiser.
      while (index + 1 < limit && /^[^\w;({]/.test(cursor.at(index + 1).text)) index++;
    } else if (text === '(' && !ATTRIBUTE_WORDS.has(previous.text)) {
      called = true;
      // `struct point origin(void) {` is a function, and `struct ALIGN(8) point {` is not.
      if (head !== undefined && head >= 2 && !inBases && !hintsAtAttribute(previous)) head = undefined;
    } else if (text === '=' && !called) initializer = true;
    else if (text === ':') inBases = head !== undefined;
    else if (TAG_WORDS.has(text)) head = 0;
    else if (head !== undefined && kind === 'word' && !ATTRIBUTE_WORDS.has(text)) head++;
  }
  return limit;
}

export interface Outline {
  /** Each struct, union and enum that has a body, at any depth. */
  readonly bodies: { keyword: Token; tag: Token | undefined }[];
  /** The names that a typedef seems to declare. */
  readonly typedefs: Token[];
}

export function outlineOf(cursor: TokenCursor, start: number, end: number): Outline {
  const outline: Outline = { bodies: [], typedefs: [] };
  let head: Outline['bodies'][number] | undefined;
  let inBases = false;
  let typedef = false;
  let braces = 0;
  let name: Token | undefined;
  for (let index = start; index < end; index++) {
    const token = cursor.at(index);
    const { kind, text } = token;
    if (text === 'template' && braces === 0) break;
    if (text === '[' || (text === '(' && (head || ATTRIBUTE_WORDS.has(cursor.at(index - 1).text)))) {
      // `struct point origin(void) {` is a function.
      if (head?.tag && !inBases && !hintsAtAttribute(cursor.at(index - 1))) head = undefined;
      index = cursor.after(index) - 1;
    } else if (
      text === '{' &&
      !head &&
      braces === 0 &&
      /^(?:\)|const|noexcept|override)$/.test(cursor.at(index - 1).text)
    ) {
      index = cursor.after(index) - 1;
    } else if (text === ')') head = undefined;
    else if (TAG_WORDS.has(text) && !(head?.keyword.text === 'enum' && !head.tag)) {
      [head, inBases] = [{ keyword: token, tag: undefined }, false];
    } else if (text === '{') {
      if (head) outline.bodies.push(head);
      [head, name] = [undefined, undefined];
      braces++;
    } else if (text === '}') braces--;
    else if (text === ':') inBases = true;
    else if (text === ';' || text === ',') {
      if (!inBases || text === ';') head = undefined;
      if (typedef && braces === 0 && name) outline.typedefs.push(name);
      name = undefined;
    } else if (text === 'typedef' && braces === 0) typedef = true;
    else if (text === '*' && braces === 0) [head, name] = [undefined, undefined];
    else if (kind === 'word' && !ATTRIBUTE_WORDS.has(text) && !cursor.is('(', index + 1 - cursor.index)) {
      if (head && !inBases && !(head.tag && hintsAtAttribute(token))) head.tag = token;
      const pointer = cursor.at(index - 1).text === '*' || cursor.at(index - 1).text === '(';
      if (braces === 0 && !pointer && !(name && !head && hintsAtAttribute(token))) name = token;
    }
  }
  return outline;
}
