/** Which encoding a dBase table's text is in. */
import { findEncoding } from '../layout/encodings';
import { decodeFileText } from '../layout/file-text';
import { quoted } from '../messages/wording';
import { readBytes } from '../source/source';
import { HOW_TO_CHOOSE } from './chosen-encoding';
import type { Candidate } from './known-format';

/** The language driver numbers of each code page, as dBase, FoxPro and Esri assign them. */
const DRIVERS: Record<string, number[]> = {
  cp437: [0x01, 0x09, 0x0b, 0x0d, 0x0f, 0x11, 0x15, 0x18, 0x19, 0x1b],
  cp850: [0x02, 0x0a, 0x0e, 0x10, 0x12, 0x14, 0x16, 0x1a, 0x1d, 0x25, 0x37],
  cp852: [0x1f, 0x22, 0x23, 0x40, 0x64, 0x87],
  cp737: [0x6a, 0x86],
  cp857: [0x6b, 0x88],
  cp860: [0x24],
  cp861: [0x67],
  cp863: [0x1c, 0x6c],
  cp865: [0x08, 0x17, 0x66],
  cp866: [0x26, 0x65],
  shift_jis: [0x13, 0x7b],
  gbk: [0x4d, 0x7a],
  'euc-kr': [0x4e, 0x79],
  big5: [0x4f, 0x78],
  'windows-874': [0x50, 0x7c],
  'windows-1250': [0xc8],
  'windows-1251': [0xc9],
  'windows-1252': [0x03, 0x58, 0x59],
  'windows-1253': [0xcb],
  'windows-1254': [0xca],
  'windows-1255': [0x7d],
  'windows-1256': [0x7e],
  'windows-1257': [0xcc],
  macroman: [0x04],
  maccyrillic: [0x96],
  maccenteuro: [0x97],
  macgreek: [0x98],
};

/** Means the Windows code page of whoever wrote the file, and is also what many writers of UTF-8 leave there. */
const ANSI_DRIVER = 0x57;

/** The Windows code pages whose encodings do not go by their numbers. */
const OTHER_PAGES = new Map([
  ['65001', 'utf-8'],
  ['20127', 'ascii'],
  ['20866', 'koi8-r'],
  ['21866', 'koi8-u'],
  ['28603', 'iso-8859-13'],
  ['28605', 'iso-8859-15'],
  ['51932', 'euc-jp'],
  ['54936', 'gb18030'],
  ['10000', 'macroman'],
]);

const UTF8_SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;

/** What a table's own header says of its code page. */
export interface LanguageDriver {
  number: number;
  /** The driver's name, such as DB866RU0. Only dBase 7 has one, so it is empty in other versions. */
  name: string;
}

/**
 * The user's choice comes first, then the .cpg file beside the table, as in GDAL and ArcGIS, and then the language
 * driver. If none of them tells, `sample` decides: it gives some of the table's text, one character a byte.
 */
export function tableEncoding(file: Candidate, driver: LanguageDriver, sample: () => string): string {
  return file.encoding ?? encodingBeside(file) ?? driverEncoding(driver) ?? guessEncoding(file, driver, sample());
}

function encodingBeside(file: Candidate): string | undefined {
  const cpg = file.beside('cpg');
  const line = cpg && /[^\s\0][^\r\n\0]*/.exec(decodeFileText(readBytes(cpg, 0, 256)))?.[0];
  if (!line) return undefined;
  const encoding = findEncoding(line) ?? codePage(line.trim().replace(/^(ANSI|OEM|CP|ISO)[ _-]*/i, ''));
  if (!encoding)
    file.note(`The .cpg file beside this one names ${quoted(line)}, which is no encoding that Bytegrid knows.`);
  return encoding;
}

/** Takes the number of a Windows code page, or Esri's way of writing ISO 8859-5, which is 88595. */
function codePage(number: string): string | undefined {
  const part = /^(?:8859[_-]?|2859)(\d+)$/.exec(number)?.[1];
  return part ? findEncoding(`iso-8859-${part}`) : (OTHER_PAGES.get(number) ?? findEncoding(number));
}

function driverEncoding({ number, name }: LanguageDriver): string | undefined {
  const page = /^DB(\d{3}|WIN(?=US|WE|ES))/i.exec(name)?.[1];
  const named = page && codePage(/\d/.test(page) ? page : '1252');
  return named || Object.keys(DRIVERS).find((encoding) => DRIVERS[encoding].includes(number));
}

function guessEncoding(file: Candidate, driver: LanguageDriver, sample: string): string {
  // A few stray bytes are allowed, because writers cut text in the middle of a character to fit it.
  const sequences = sample.match(UTF8_SEQUENCE)?.length ?? 0;
  const strays = sample.replace(UTF8_SEQUENCE, '').match(/[\x80-\xff]/g)?.length ?? 0;
  if (sequences > strays) return 'utf-8';
  // With nothing but ASCII to go by, UTF-8 is the safe choice: a later byte that is not valid in it shows as \xNN.
  if (strays === 0) return driver.number === ANSI_DRIVER ? 'windows-1252' : 'utf-8';
  file.note(`This table does not declare its code page, so windows-1252 is a guess. ${HOW_TO_CHOOSE}`);
  return 'windows-1252';
}
