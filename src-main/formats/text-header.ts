/** Headers that are lines of words, as in PLY and PCD. */
import { grouped, quoted } from '../messages/wording';
import type { Source } from '../source/source';
import { readText } from './block';
import { damaged } from './known-format';

const LONGEST_HEADER = 2 ** 20;

export interface Line {
  /** The offset in the file at which the line starts. */
  at: number;
  /** The line without its ending, with one character for each byte. */
  text: string;
  words: string[];
}

/** The lines that are not blank, through the first that starts with `lastWord`, and the byte that follows it. */
export function readLines(source: Source, format: string, lastWord: string): { lines: Line[]; end: number } {
  const header = readText(source, 0, LONGEST_HEADER);
  // Where a lone CR ends the lines, an LF after the last one is already data.
  const pattern = /^[^\r\n]*\r[^\r\n]/.test(header) ? /([^\r]*)\r/y : /([^\n]*)\n/y;
  const lines: Line[] = [];
  for (let match = pattern.exec(header); match; match = pattern.exec(header)) {
    const words = match[1].match(/[^ \t\r]+/g);
    if (!words) continue;
    lines.push({ at: match.index, text: match[1].replace(/\r{1,2}$/, ''), words });
    if (words[0] === lastWord) return { lines, end: pattern.lastIndex };
  }
  throw damaged(format, `there is no ${quoted(lastWord)} line in its first ${grouped(header.length)} bytes`);
}

export function wholeNumber(word: string | undefined, format: string, meaning: string): number {
  if (word !== undefined && /^\d{1,15}$/.test(word)) return Number(word);
  throw damaged(format, `${meaning} is ${word === undefined ? 'missing' : `${quoted(word)}, not a whole number`}`);
}

/** Where the words after the first lie in the file. */
export function restOf({ at, text, words }: Line): { at: number; length: number } {
  const skip = text.indexOf(words[0]) + words[0].length;
  return { at: at + skip, length: text.length - skip };
}
