/** Readings of a record's bytes as text or padding. */
import { ALPHABETS, type Alphabet } from './letters';
import { entropy, type Reading } from './reading';
import type { Rows } from './rows';

/** A reading may leave this many bytes at either end of a run to the numbers beside it. */
const SLACK = 8;

/** Lists the ways to read bytes as text, by the offset at which they start. */
export function textReadings(rows: Rows): Reading[][] {
  const columns = Array.from({ length: rows.size }, (_, at) => rows.column(at));
  const bitsBefore = [0];
  for (const column of columns) bitsBefore.push(bitsBefore[bitsBefore.length - 1] + entropy(column, 0).bits);
  const readings = columns.map((): Reading[] => []);

  for (let at = rows.size - 1, end = rows.size; at >= 0; at--) {
    if (columns[at].some((byte) => byte !== 0)) end = at;
    for (const size of lengths(end - at))
      readings[at].push({ size, type: `pad[${size}]`, role: 'padding', bits: -0.5 });
  }
  for (const alphabet of ALPHABETS) {
    const shares = columns.map((column) => sharesOf(column, alphabet));
    const lettersBefore = [0];
    for (const { word, space } of shares) lettersBefore.push(lettersBefore[lettersBefore.length - 1] + word + space);

    const offer = (at: number, size: number): void => {
      const bits = bitsBefore[at + size] - bitsBefore[at];
      const letters = lettersBefore[at + size] - lettersBefore[at];
      // One or two bytes are often letters by chance.
      const isWord = shares[at].word > 0.97 && bits > 0 && !alphabet.encoding;
      if (letters < 2.5 && !isWord) return;
      const trim = shares[at].space > 0 || shares[at + size - 1].space > 0;
      const options = { encoding: alphabet.encoding, trim: trim || undefined };
      const likely = size < 3 ? bits - 0.2 : Math.min(bits, wordBits(columns, at, size, bits) + 2) - letters * 0.75;
      readings[at].push({ size, type: `char[${size}]`, role: 'text', bits: likely, options });
    };
    for (const [from, to] of runsOf(columns, shares)) {
      for (let at = from; at < Math.min(to, from + SLACK); at++) {
        if (shares[at].blank - shares[at].space < 0.9) for (const size of lengths(to - at)) offer(at, size);
      }
    }
  }
  return readings;
}

/** The spans of columns that could each be one text. */
function runsOf(columns: number[][], shares: Shares[]): [from: number, to: number][] {
  const runs: [number, number][] = [];
  shares.forEach(({ text }, at) => {
    if (text < 0.97) return;
    const last = runs.at(-1);
    if (last?.[1] === at && !startsAnew(columns, shares, at)) last[1]++;
    else runs.push([at, at + 1]);
  });
  return runs;
}

function lengths(longest: number): number[] {
  return Array.from({ length: Math.min(longest, SLACK) }, (_, i) => longest - i);
}

/** The letters of a word depend on each other, so together they may take fewer bits than their columns do. */
function wordBits(columns: number[][], at: number, size: number, apart: number): number {
  if (size > 32) return Infinity;
  const hashes = new Int32Array(columns[at].length);
  for (let c = at; c < at + size; c++) {
    for (let row = 0; row < hashes.length; row++) hashes[row] = Math.imul(hashes[row], 0x01000193) ^ columns[c][row];
  }
  return entropy(hashes, apart).bits;
}

interface Shares {
  /** The share of bytes that are in the alphabet or are NUL. */
  text: number;
  word: number;
  space: number;
  /** The share of bytes that are a space or NUL. */
  blank: number;
}

function sharesOf(column: number[], alphabet: Alphabet): Shares {
  let text = 0;
  let word = 0;
  let space = 0;
  let zero = 0;
  for (const byte of column) {
    if (byte === 0) zero++;
    else if (alphabet.has(byte)) text++;
    if (byte === alphabet.space) space++;
    if (alphabet.isWord(byte)) word++;
  }
  const count = column.length;
  return { text: (text + zero) / count, word: word / count, space: space / count, blank: (space + zero) / count };
}

/** Whether a text cannot run on into this column: it has ended with a NUL, or been filled out with spaces. */
function startsAnew(columns: number[][], shares: Shares[], at: number): boolean {
  if (columns[at].some((byte, row) => byte !== 0 && columns[at - 1][row] === 0)) return true;
  return at >= 2 && shares[at].blank < 0.1 && shares[at - 1].space > 0.6 && shares[at - 2].space > 0.3;
}
