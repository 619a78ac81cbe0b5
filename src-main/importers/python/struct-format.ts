/** The format strings of Python's `struct` module. Value number n of the unpacked tuple is the field `fn`. */
import { type Target, targetOf } from '../../c-import/abi';
import { FieldList } from '../../c-import/field-list';
import { complex } from '../../formats/fields';
import type { Descriptor } from '../../layout/format';
import { quoted } from '../../messages/wording';
import type { Importer } from '../importer';
import { type Fail, failIn, type Span } from '../text-place';
import { checkLimit, expressionStart, importedOf } from './source';

interface Code {
  type: string | Descriptor;
  size: number;
  /** The size that decides its native alignment, where that is not its own. */
  unit?: number;
}

const integers = (letter: string, size: number): [string, Code][] => [
  [letter, { type: `i${size * 8}`, size }],
  [letter.toUpperCase(), { type: `u${size * 8}`, size }],
];

/** `native` is the machine of a format that starts with `@`. The others have standard sizes, and no alignment. */
function codesFor(native: Target | undefined): Map<string, Code> {
  return new Map([
    ...integers('b', 1),
    ...integers('h', 2),
    ...integers('i', 4),
    ...integers('l', native?.long ?? 4),
    ...integers('q', 8),
    ...(native
      ? [...integers('n', native.pointer), ['P', { type: `u${native.pointer * 8}`, size: native.pointer }] as const]
      : []),
    ['c', { type: 'char[1]', size: 1 }],
    ['?', { type: 'bool', size: 1 }],
    ['e', { type: 'f16', size: 2 }],
    ['f', { type: 'f32', size: 4 }],
    ['d', { type: 'f64', size: 8 }],
    ['F', { type: complex('f32'), size: 8, unit: 4 }],
    ['D', { type: complex('f64'), size: 16, unit: 8 }],
  ]);
}

export const read: Importer = ({ text, name, settings }) => {
  const fail: Fail = failIn(text, name);
  const format = findFormat(text, fail);
  const order = text[format.from];
  const native = order === '@' ? targetOf(settings.abi ?? 'sysv64', 'little') : undefined;
  const codes = codesFor(native);
  const notes = new Set<string>();
  const list = new FieldList();
  let offset = 0;
  let values = 0;
  const add = ({ type, size }: Code, place: Span): void => {
    checkLimit('values', ++values, place, fail);
    if (size > 0) list.add(offset, size, [`f${values - 1}`, type]);
    offset += size;
  };

  for (const { 0: written, 1: digits, 2: letter, index } of text
    .slice(format.from + 1, format.to)
    .matchAll(/(?=\S)(\d*)([^]?)/g)) {
    const from = format.from + 1 + index;
    const place = { from, to: from + written.length };
    const count = digits === '' ? 1 : Number(digits);
    const code = codes.get(letter);
    if (letter === 'x') offset += count;
    else if (letter === 's') add({ type: `char[${count}]`, size: count }, place);
    else if (letter === 'p') add({ type: `pstring[${count - 1}]`, size: count }, place);
    else if (!code) fail(place, whyUnknown(letter));
    else {
      const align = native ? Math.min(code.unit ?? code.size, native.widestAlign) : 1;
      offset = Math.ceil(offset / align) * align;
      for (let i = 0; i < count; i++) add(code, place);
      if (native && !settings.abi && /[lnP]/i.test(letter)) {
        notes.add(
          'The sizes of l, L, n, N and P are taken to be those of 64-bit Linux and macOS. --abi names another machine.',
        );
      }
    }
    checkLimit('bytes', offset, place, fail);
  }
  const endian = order === '<' ? 'little' : order === '>' || order === '!' ? 'big' : (settings.endian ?? 'little');
  return importedOf({ name: 'struct format', endian, record: list.finish(offset) }, notes);
};

/** The format may stand alone, in quotes, or as the first argument of a call such as `struct.unpack`. */
function findFormat(text: string, fail: Fail): Span {
  const start = expressionStart(text, fail);
  const [opening, quote] = /^(?:[\w.]+\(\s*)?[bru]?(['"])/.exec(text.slice(start)) ?? [''];
  const from = start + opening.length;
  if (!/[<>=!@]/.test(text[from] ?? '')) fail({ from, to: from + 1 }, 'A format starts with one of < > = ! @.');
  if (!quote) return { from, to: text.length };
  const to = text.indexOf(quote, from);
  if (to < 0) fail({ from: from - 1, to: from }, 'The closing quote is missing.');
  // Anything but the end of the argument could be more of the format, as in '<I' + 'h' * n.
  const [rest, more] = /^\s*(?:#.*\s*)?([^,)\s#])?/.exec(text.slice(to + 1)) ?? [''];
  if (more) fail({ from: to + rest.length, to: to + rest.length + 1 }, 'Write the format as one text. No code is run.');
  return { from, to };
}

function whyUnknown(letter: string): string {
  if (letter.trim() === '') return 'A count needs its code right after it, as in 4h.';
  if (/[nNP]/.test(letter)) return `${quoted(letter)} has a size only in a format that starts with @.`;
  if (/[<>=!@]/.test(letter)) return 'Only the first character can give the byte order.';
  return `${quoted(letter)} is no code of Python's struct module, whose codes are x c b B ? h H i I l L q Q n N e f d F D s p P.`;
}
