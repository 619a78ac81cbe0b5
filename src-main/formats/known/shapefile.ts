/** Shapefiles and their indexes: the ESRI Shapefile Technical Description (1998). */
import { padding } from '../../layout/fields';
import type { Descriptor, Layout } from '../../layout/format';
import type { Source } from '../../source/source';
import { Block } from '../block';
import { fieldsOf } from '../fields';
import { notRead, type KnownFormat } from '../known-format';
import { manyPointFields, measureFields } from '../shapefile-parts';
import { paddingAfter } from '../trailer';

const HEADER_SIZE = 100;
const NULL_SHAPE = 0;
const POINT = 1;
const POINT_Z = 11;
const POINT_M = 21;
const SHAPES: Record<string, string> = {
  0: 'Null',
  1: 'Point',
  3: 'PolyLine',
  5: 'Polygon',
  8: 'MultiPoint',
  11: 'PointZ',
  13: 'PolyLineZ',
  15: 'PolygonZ',
  18: 'MultiPointZ',
  21: 'PointM',
  23: 'PolyLineM',
  25: 'PolygonM',
  28: 'MultiPointM',
  31: 'MultiPatch',
};
const WORDS = { unit: '16-bit words' };

const HEADER: Descriptor = [
  ['file_code', 'i32be'],
  padding(20),
  ['file_words', 'u32be', WORDS],
  ['version', 'i32'],
  ['shape_type', 'i32', { enum: SHAPES }],
  ...fieldsOf('f64', 'x_min y_min x_max y_max z_min z_max m_min m_max'),
];

export const format: KnownFormat = {
  hasSignature: true,
  read({ source, extension, head }) {
    if (!head.startsWith('\0\0\x27\x0a') || !head.startsWith('\xe8\x03\0\0', 28)) return null;
    const shape = new Block(source, 'shapefile', 0, HEADER_SIZE).u32(32);
    const length = new Block(source, 'shapefile', 0, HEADER_SIZE, 'big').u32(24) * 2;
    // A writer that was cut short leaves the length of an empty file.
    const extent = length > HEADER_SIZE ? { end: 'header.file_words * 2', ...paddingAfter(source, length) } : {};
    // An index starts with the offset of the first shape, where the main file has the number 1.
    const first = source.size >= HEADER_SIZE + 8 ? recordHead(source, HEADER_SIZE) : null;
    if (first ? first.number >= HEADER_SIZE / 2 && extension !== 'shp' : extension === 'shx') {
      const record = fieldsOf('u32be', 'offset_words content_words', WORDS);
      return { name: 'Shapefile index', ...extent, header: HEADER, record };
    }
    if (!SHAPES[shape]) throw notRead(`a shapefile of type ${shape}`, 'It reads the types that Esri has described.');
    if (![NULL_SHAPE, POINT, POINT_Z, POINT_M].includes(shape)) {
      return {
        name: `Shapefile of ${SHAPES[shape]} shapes`,
        ...extent,
        size: '8 + words * 2',
        table: 'shapes',
        main: 'points',
        header: HEADER,
        record: manyPointFields(shape, namesFor(shape)),
      };
    }
    const size = (first && commonSize(source, first.size, length)) ?? '8 + content_words * 2';
    return { name: 'Shapefile points', ...extent, size, header: HEADER, record: pointFields(shape, size) };
  },
};

/** Every shape in a file is of the file's type, or null. */
function namesFor(shape: number): Record<string, string> {
  return { [NULL_SHAPE]: SHAPES[NULL_SHAPE], [shape]: SHAPES[shape] };
}

function recordHead(source: Source, at: number): { number: number; size: number } {
  const head = new Block(source, 'shapefile', at, 8, 'big');
  return { number: head.u32(0), size: 8 + head.u32(4) * 2 };
}

/** Records are numbered from 1, so if the last is where equal sizes put it, no short null shape comes before it. */
function commonSize(source: Source, size: number, length: number): number | null {
  const count = (length - HEADER_SIZE) / size;
  if (size < 28 || length > source.size || !Number.isInteger(count) || count < 1) return null;
  const last = recordHead(source, length - size);
  return last.number === count && last.size === size ? size : null;
}

function pointFields(shape: number, size: Layout['size']): Descriptor {
  const axes = shape === POINT_Z ? 'xyzm' : shape === POINT_M ? 'xym' : 'xy';
  const coordinates = [...axes].flatMap((axis, i): Descriptor => {
    const end = 20 + i * 8;
    if (typeof size === 'number' && end > size) return [];
    if (axis !== 'm') return [[axis, 'f64', { if: 'shape_type != 0' }]];
    // Writers leave the measure out when they have none.
    return measureFields({ at: end - 8 }, `shape_type != 0 && content_words >= ${(end - 8) / 2}`);
  });
  return [
    ['record_number', 'i32be'],
    ['content_words', 'u32be', WORDS],
    ['shape_type', 'i32', { enum: namesFor(shape) }],
    ...coordinates,
  ];
}
