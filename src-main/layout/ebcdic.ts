/** IBM's EBCDIC code pages, which iconv-lite lacks. */

/** Code page 037 is a reordering of Latin-1: here is each byte's code point. */
const CP037 =
  '000102039c09867f978d8e0b0c0d0e0f101112139d8508871819928f1c1d1e1f80818283840a171b88898a8b8c050607' +
  '909116939495960498999a9b14159e1a20a0e2e4e0e1e3e5e7f1a22e3c282b7c26e9eaebe8edeeefecdf21242a293bac' +
  '2d2fc2c4c0c1c3c5c7d1a62c255f3e3ff8c9cacbc8cdcecfcc603a2340273d22d8616263646566676869abbbf0fdfeb1' +
  'b06a6b6c6d6e6f707172aabae6b8c6a4b57e737475767778797aa1bfd0dddeae5ea3a5b7a9a7b6bcbdbe5b5dafa8b4d7' +
  '7b414243444546474849adf4f6f2f3f57d4a4b4c4d4e4f505152b9fbfcf9faff5cf7535455565758595ab2d4d6d2d3d5' +
  '30313233343536373839b3dbdcd9da9f';

/** The bytes at which each page differs from 037, in hex, and the characters that it has there. */
const DIFFERENCES = new Map([
  ['cp037', ['', '']],
  ['cp273', ['434a4f595a5f636a7ca1b0b5babbc0ccd0dce0ecfc', '{Ä!~Ü^[ö§ß¢@¬|ä¦ü}Ö\\]']],
  ['cp500', ['4a4f5a5fb0babb', '[!]^¢¬|']],
  ['cp1047', ['5fadb0babbbd', '^[¬Ý¨]']],
  ['cp1140', ['9f', '€']],
]);

/** Code page 037 with a space for each character that ASCII lacks, which is how Cobrix reads text by default. */
const ASCII_ONLY = 'cp037-ascii';

export const EBCDIC_PAGES = [...DIFFERENCES.keys(), ASCII_ONLY];

/** The character of each of the 256 bytes, if the encoding is an EBCDIC page. */
export function ebcdicCharacters(encoding: string): string[] | undefined {
  if (encoding === ASCII_ONLY) return ebcdicCharacters('cp037')?.map((text) => (text < '\x80' ? text : ' '));
  const difference = DIFFERENCES.get(encoding);
  if (!difference) return undefined;
  const numbers = (hex: string): number[] => (hex.match(/../g) ?? []).map((pair) => parseInt(pair, 16));
  const characters = numbers(CP037).map((code) => String.fromCharCode(code));
  numbers(difference[0]).forEach((byte, i) => (characters[byte] = difference[1][i]));
  return characters;
}
