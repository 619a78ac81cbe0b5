import { EBCDIC_PAGES } from './ebcdic';

const numbered = (prefix: string, numbers: number[]): string[] => numbers.map((number) => `${prefix}${number}`);

/** Encodings other than Unicode's in which a character can take several bytes. */
export const MULTIBYTE_ENCODINGS = ['shift_jis', 'euc-jp', 'gbk', 'gb18030', 'big5', 'euc-kr'];

export const ENCODINGS = [
  ...['utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be', 'ascii', 'latin1'],
  ...numbered('windows-', [1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 1258, 874]),
  ...EBCDIC_PAGES,
  ...MULTIBYTE_ENCODINGS,
  ...numbered('iso-8859-', [2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 13, 14, 15, 16]),
  ...numbered('cp', [437, 737, 775, 850, 852, 855, 857, 858, 860, 861, 862, 863, 864, 865, 866, 869]),
  ...['koi8-r', 'koi8-u', 'macroman', 'maccyrillic', 'maccenteuro', 'macgreek'],
];

const ALIASES = {
  usascii: 'ascii',
  iso88591: 'latin1',
  latin2: 'iso-8859-2',
  latin9: 'iso-8859-15',
  ebcdic: 'cp037',
  cp37: 'cp037',
  sjis: 'shift_jis',
  cp932: 'shift_jis',
  cp31j: 'shift_jis',
  cp936: 'gbk',
  gb2312: 'gbk',
  cp949: 'euc-kr',
  cp950: 'big5',
  macintosh: 'macroman',
  ucs2le: 'utf-16le',
  ucs2be: 'utf-16be',
};

const simplified = (name: string): string =>
  name
    .toLowerCase()
    .replace(/[^a-z\d]/g, '')
    .replace(/^(windows|win|ibm)/, 'cp');

const BY_NAME = new Map([...ENCODINGS.map((name) => [simplified(name), name] as const), ...Object.entries(ALIASES)]);

/** The format's own name for an encoding, however it was spelled. A bare number is that of a code page. */
export function findEncoding(name: string): string | undefined {
  return BY_NAME.get(simplified(/^\d+$/.test(name) ? `cp${name}` : name));
}

/** The bytes in a code unit, and so in a terminating NUL. */
export function codeUnitBytes(encoding: string): number {
  return encoding.startsWith('utf-16') ? 2 : encoding.startsWith('utf-32') ? 4 : 1;
}
