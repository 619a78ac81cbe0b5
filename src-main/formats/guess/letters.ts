/** An alphabet says which bytes are text in one encoding. */

export interface Alphabet {
  /** The encoding's name, which is absent for the default. */
  encoding?: string;
  space: number;
  has(byte: number): boolean;
  /** Tells whether a byte is a letter or a digit. */
  isWord(byte: number): boolean;
}

export function isPrintable(byte: number): boolean {
  return (byte >= 0x20 && byte < 0x7f) || byte === 9 || byte === 10 || byte === 13;
}

function among(pattern: RegExp): (byte: number) => boolean {
  const members = Array.from({ length: 256 }, (_, byte) => pattern.test(String.fromCharCode(byte)));
  return (byte) => members[byte];
}

const isEbcdicWord = among(/[\x81-\x89\x91-\x99\xa2-\xa9\xc1-\xc9\xd1-\xd9\xe2-\xe9\xf0-\xf9]/);
const isEbcdicMark = among(/[\x40\x4b-\x50\x5a-\x61\x6b-\x6f\x7a-\x7f]/);

export const ALPHABETS: Alphabet[] = [
  { space: 0x20, has: isPrintable, isWord: among(/[A-Za-z0-9]/) },
  { encoding: 'cp037', space: 0x40, has: (byte) => isEbcdicWord(byte) || isEbcdicMark(byte), isWord: isEbcdicWord },
];
