/** Tells the functions of a C++ class from its data by their outline, so that their types need not be known. */
import type { TokenCursor } from '../token-cursor';
import { TYPE_OPERATORS } from './lookup';
import { angleGroup } from './outline';
import { ATTRIBUTE_WORDS, BASIC_WORDS, hintsAtAttribute, isSpelledLikeMacro, QUALIFIERS, TAG_WORDS } from './words';

export interface Method {
  /** Whether it keeps its class from being POD, by the rules of g++ for C++11 to C++17. */
  readonly nonPod: boolean;
}

/**
 * Describes the declaration at the cursor, or gives undefined if it is not clearly a method. `own` is the name of the
 * class.
 */
export function methodAt(cursor: TokenCursor, end: number, own: string | undefined): Method | undefined {
  const textAt = (index: number): string => cursor.at(index).text;
  const isWritten = !(textAt(end - 3) === '=' && /^(?:default|delete)$/.test(textAt(end - 2)));
  let isExplicit = false;
  let words = 0;
  /** The types and names so far. `unsigned long` and `std::size_t` are one each, and a macro is none. */
  let parts = 0;
  for (let index = cursor.index; index < end; index = cursor.after(index)) {
    const token = cursor.at(index);
    const { kind, text } = token;
    const isCalled = textAt(index + 1) === '(';
    if (/^[={:;,]$/.test(text) || (text === '[' && textAt(index + 1) !== '[')) return undefined;
    if (text === 'operator' && !/^[;,:]$/.test(textAt(index + 1))) {
      if (textAt(index + 1) === '[' && textAt(index + 3) !== '(') return undefined;
      return { nonPod: isWritten && textAt(index + 1) === '=' && copiesOwnClass(cursor, index + 2, own) };
    }
    isExplicit ||= text === 'explicit';
    if (text === '<') index = (angleGroup(cursor, index)?.next ?? index + 1) - 1;
    if (kind !== 'word' || QUALIFIERS.has(text) || ATTRIBUTE_WORDS.has(text)) continue;
    if (isCalled && !TYPE_OPERATORS.has(text)) {
      const inside = cursor.at(index + 2);
      const after = textAt(cursor.after(index + 1));
      const isPointer = /^[*&(]$/.test(inside.text) || after === '(' || (after === '[' && inside.text !== ')');
      if (isPointer || BASIC_WORDS.has(text)) return undefined;
      if (text === own) return { nonPod: isWritten || isExplicit };
      // A macro whose definition is missing looks much like a method.
      const isSure = inside.text === ')' || inside.text === 'void' || /^(?:\{|const|noexcept|override)$/.test(after);
      const isLikely = !isSpelledLikeMacro(token) && !hintsAtAttribute(token) && inside.kind !== 'number';
      if (words > 0) return parts < 2 && (isSure || isLikely) ? { nonPod: false } : undefined;
    }
    const before = textAt(index - 1);
    const continues = before === '::' || TAG_WORDS.has(before) || (BASIC_WORDS.has(text) && BASIC_WORDS.has(before));
    if (!continues && !(isSpelledLikeMacro(token) && text.length > 3)) parts++;
    words++;
  }
  return undefined;
}

/** Whether the parameters at `open` are those of a copy assignment. */
function copiesOwnClass(cursor: TokenCursor, open: number, own: string | undefined): boolean {
  const texts = cursor.tokens.slice(open + 1, cursor.after(open) - 1).map(({ text }) => text);
  return texts.find((text) => !QUALIFIERS.has(text)) === own && !texts.includes('&&');
}
