/** Binary PLY: Greg Turk's The PLY Polygon File Format. The vertices are the records, and each other element a section. */
import { nameReference } from '../../layout/expression/parse';
import { field } from '../../layout/fields';
import type { Descriptor, Endian } from '../../layout/format';
import { grouped, quoted } from '../../messages/wording';
import { readBytes, type Source } from '../../source/source';
import { decoded, readText } from '../block';
import { Names, TableNames } from '../fields';
import { damaged, notRead, type KnownFormat } from '../known-format';
import { readLines, restOf, wholeNumber, type Line } from '../text-header';
import { isBlank, paddingAfter, trailerOf } from '../trailer';

const TYPES = new Map(
  Object.entries({
    char: 'i8',
    uchar: 'u8',
    short: 'i16',
    ushort: 'u16',
    int: 'i32',
    uint: 'u32',
    float: 'f32',
    double: 'f64',
    int8: 'i8',
    uint8: 'u8',
    int16: 'i16',
    uint16: 'u16',
    int32: 'i32',
    uint32: 'u32',
    int64: 'i64',
    uint64: 'u64',
    float16: 'f16',
    float32: 'f32',
    float64: 'f64',
    // This one is in no specification, but pyntcloud writes it.
    bool: 'u8',
  }),
);
const ORDERS = new Map<string, Endian>([
  ['binary_little_endian', 'little'],
  ['binary_big_endian', 'big'],
]);
/** Lists before the vertices have to be stepped through, one by one. */
const LONGEST_WALK = 16 * 2 ** 20;
/** A file up to this size is stepped through to find where its data ends. */
const QUICK_WALK = 2 ** 20;

interface Element {
  name: string;
  count: number;
  /** A list has the type of its length too. */
  properties: { name: string; type: string; lengthType?: string }[];
}

export const format: KnownFormat = {
  hasSignature: true,
  read({ source, head, encoding }) {
    if (!/^ply[ \t]*[\r\n]+(format|comment|obj_info)\s/i.test(head)) return null;
    const { lines, end } = readLines(source, 'PLY', 'end_header');
    const form = lines.find(({ words }) => words[0] === 'format')?.words[1] ?? '';
    if (form === 'ascii') throw notRead('a PLY file in text form (ASCII)', 'Save it as binary PLY.');
    const endian = ORDERS.get(form);
    if (!endian) throw damaged('PLY', `its format is ${quoted(form)}`);

    const elements = readElements(lines);
    const vertices = elements.findIndex(({ name }) => name.toLowerCase() === 'vertex');
    const index = Math.max(vertices, 0);
    if (elements.length === 0) throw notRead('a PLY file with no properties', 'There is nothing to show.');
    const start = skip(source, elements.slice(0, index), end, endian);
    if (start === null) {
      const variant = `a PLY file with over ${grouped(LONGEST_WALK)} bytes of lists before its vertices`;
      throw notRead(variant, 'Save it with the vertices first.');
    }
    if (start > source.size) throw damaged('PLY', 'it ends before its vertices');
    // If the elements after the vertices cannot be placed, the usual note says how many bytes are left out.
    const after = index + 1 < elements.length ? skip(source, [elements[index]], start, endian) : null;

    const fieldNames = new Names();
    const tableNames = new TableNames();
    const header = headerOf(lines, fieldNames);
    const tables = elements.map(({ name }) => tableNames.claim(decoded(name, encoding)));
    elements.forEach((element, i) => {
      if (i === index || (i > index && after === null)) return;
      // A section follows the one before it, so only the first on each side of the vertices needs a place.
      const at = i === 0 ? end : i === index + 1 ? (after ?? undefined) : undefined;
      const options = { at, count: element.count, table: tables[i] };
      header.push(field(fieldNames.claim(tables[i]), recordOf(element, encoding), options));
    });
    return {
      name: vertices < 0 ? 'PLY elements' : 'PLY vertices',
      endian,
      start,
      count: elements[index].count,
      ...paddingOf(source, elements, end, endian),
      table: tables[index],
      main: tables[index],
      header,
      record: recordOf(elements[index], encoding),
    };
  },
};

/** Many writers end the data with a line end. */
function paddingOf(source: Source, elements: Element[], start: number, endian: Endian): { trailer?: number } {
  if (!isBlank(source, source.size - 1)) return {};
  if (elements.some(hasLists) && source.size > QUICK_WALK) {
    // Finding the end would take a pass over the file, so only a last line end is taken for padding.
    const lineEnd = /\r?\n$/.exec(readText(source, source.size - 2, 2));
    return trailerOf(0, lineEnd?.[0].length ?? 0);
  }
  return paddingAfter(source, skip(source, elements, start, endian) ?? Infinity);
}

function hasLists({ properties }: Element): boolean {
  return properties.some(({ lengthType }) => lengthType);
}

function readElements(lines: Line[]): Element[] {
  const elements: Element[] = [];
  for (const { words, text } of lines) {
    if (words[0] === 'element') {
      const count = wholeNumber(words[2], 'PLY', `the count in ${quoted(text)}`);
      elements.push({ name: words[1], count, properties: [] });
    }
    if (words[0] !== 'property') continue;
    const isList = words[1] === 'list';
    const type = TYPES.get(words[isList ? 3 : 1]);
    const lengthType = isList ? TYPES.get(words[2]) : undefined;
    if (!type || elements.length === 0 || (isList && !/^[iu](8|16|32)$/.test(lengthType ?? ''))) {
      throw damaged('PLY', `the line ${quoted(text)} makes no sense`);
    }
    elements[elements.length - 1].properties.push({ name: words.slice(isList ? 4 : 2).join(' '), type, lengthType });
  }
  return elements.filter(({ properties }) => properties.length > 0);
}

function sizeOf(type: string): number {
  return Number(type.slice(1)) / 8;
}

/** The byte after `elements`, which start at `at`. It may lie past the file's end. Null if it is too far to walk. */
function skip(source: Source, elements: Element[], at: number, endian: Endian): number | null {
  let walk: { from: number; bytes: Buffer } | undefined;
  for (const element of elements) {
    const { count, properties } = element;
    const steps = properties.map(({ type, lengthType }) => [sizeOf(type), lengthType ? sizeOf(lengthType) : 0]);
    if (!hasLists(element)) {
      at = Math.min(at + count * steps.reduce((sum, [size]) => sum + size, 0), Number.MAX_SAFE_INTEGER);
      continue;
    }
    const { from, bytes } = (walk ??= { from: at, bytes: Buffer.from(readBytes(source, at, LONGEST_WALK).buffer) });
    const read = (endian === 'little' ? bytes.readUIntLE : bytes.readUIntBE).bind(bytes);
    for (let i = 0; i < count && at <= source.size; i++) {
      for (const [size, lengthSize] of steps) {
        if (lengthSize === 0 || at + lengthSize > source.size) at += lengthSize || size;
        else if (at + lengthSize <= from + bytes.length) at += lengthSize + size * read(at - from, lengthSize);
        else return null;
      }
    }
  }
  return at;
}

function recordOf({ properties }: Element, encoding: string | undefined): Descriptor {
  const names = new Names();
  return properties.flatMap(({ type, lengthType, ...property }): Descriptor => {
    const name = names.claim(decoded(property.name, encoding));
    if (!lengthType) return [[name, type]];
    const length = names.claim(`${name}_length`);
    return [
      [length, lengthType, { hidden: true }],
      [name, type, { count: nameReference(length) }],
    ];
  });
}

function headerOf(lines: Line[], names: Names): Descriptor {
  const shown = lines.filter(({ words }) => words.length > 1 && words[0] !== 'property').slice(0, 100);
  return shown.map((line) => {
    const { at, length } = restOf(line);
    return field(names.claim(line.words[0]), `char[${length}]`, { at, trim: true });
  });
}
