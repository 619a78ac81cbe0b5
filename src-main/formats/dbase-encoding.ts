/** Which encoding a dBase table's text is in. */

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

const UTF8_SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;

/** `sample` is some of the table's text, one character a byte. It decides when the driver names no code page. */
export function tableEncoding(driver: number, sample: string): string {
  const declared = Object.keys(DRIVERS).find((encoding) => DRIVERS[encoding].includes(driver));
  if (declared) return declared;
  // A few stray bytes are allowed, because writers cut text in the middle of a character to fit it.
  const sequences = sample.match(UTF8_SEQUENCE)?.length ?? 0;
  const strays = sample.replace(UTF8_SEQUENCE, '').match(/[\x80-\xff]/g)?.length ?? 0;
  const isUtf8 = sequences > strays || (strays === 0 && driver !== ANSI_DRIVER);
  return isUtf8 ? 'utf-8' : 'windows-1252';
}
