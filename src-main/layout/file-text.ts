import iconv from 'iconv-lite';

/** The text of a file that a person saved: UTF-8, UTF-16 or UTF-32 with or without a BOM, or else Windows-1252. */
export function decodeFileText(bytes: Uint8Array): string {
  const wide = wideEncoding(bytes);
  if (wide) return iconv.decode(bytes, wide);
  // Some Node releases decode Windows-1252 as Latin-1, so TextDecoder will not do for that.
  return isUtf8(bytes) ? new TextDecoder().decode(bytes) : iconv.decode(bytes, 'windows-1252');
}

/** Without a BOM, the zero bytes of the first character tell, since a layout or a C file starts with ASCII. */
function wideEncoding([a, b, c, d]: Uint8Array): string | undefined {
  if (a === 0 && b === 0) return 'utf-32be';
  if (a === 0 || (a === 0xfe && b === 0xff)) return 'utf-16be';
  if (b === 0 || (a === 0xff && b === 0xfe)) return c === 0 && d === 0 ? 'utf-32le' : 'utf-16le';
  return undefined;
}

/**
 * Checks for a layout file that is neither Unicode nor, by its look, Windows-1252. Gives the first line that would be
 * misread, and the name of the encoding if that is clear. Comments do not count, as nothing is lost when they are
 * misread.
 */
export function foreignText(bytes: Uint8Array): { line: number; encoding: string | null } | null {
  if (wideEncoding(bytes) || isUtf8(bytes)) return null;
  const whole = iconv.decode(bytes, 'latin1');
  const text = whole.replace(STRING_OR_COMMENT, (piece) => (piece[0] === '/' ? ' '.repeat(piece.length) : piece));
  const japanese = iconv.decode(bytes, 'shift_jis').includes('\ufffd') ? null : SHIFT_JIS_WORD.exec(text);
  const found = japanese ?? OTHER_SCRIPT_WORD.exec(text);
  return found && { line: whole.slice(0, found.index).split(/\r\n?|\n/).length, encoding: japanese && 'Shift JIS' };
}

const STRING_OR_COMMENT = /"(?:[^"\\\r\n]|\\.)*"|\/\/.*|\/\*[^]*?(?:\*\/|$)/g;
/**
 * Kana and the common kanji start with a byte from 0x81 to 0x9F, where Windows-1252 has punctuation or nothing. This finds
 * a first byte that Western text does not use, two such characters in a row, or one that is a whole string.
 */
const SHIFT_JIS_WORD = /[\x81\x83\x88\x8d\x8f\x90\x98\x9d]|(?:[\x81-\x9f][\x40-\xfc]){2}|"[\x81-\x9f][\x40-\xfc]"/;
/** No Western word has four accented letters in a row, while words in Chinese, Korean and Cyrillic are all high bytes. */
const OTHER_SCRIPT_WORD = /([\xa1-\xff])(?!\1)[\xa1-\xff]{3}/;

function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder('utf-8', { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}
