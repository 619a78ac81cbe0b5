/**
 * The shapes of a shapefile that have many points. After the type, each holds:
 *
 *     box | parts | points | first point of each part | kind of each part | x y ... | range, z ... | range, m ...
 *
 * A MultiPoint has no parts, and only a MultiPatch has their kinds. The measures may be left out of any shape.
 */
import { field } from '../layout/fields';
import type { Descriptor, Field, FieldOptions } from '../layout/format';
import { fieldsOf } from './fields';

const MULTI_PATCH = 31;
const PART_KINDS = {
  0: 'triangle strip',
  1: 'triangle fan',
  2: 'outer ring',
  3: 'inner ring',
  4: 'first ring',
  5: 'ring',
};

/** A measure below -1e38 stands for none, so a hidden copy at the same place is tested first. */
export function measureFields(place: FieldOptions, isThere: string): Descriptor {
  return [
    ['stored_m', 'f64', { ...place, if: isThere, hidden: true }],
    ['m', 'f64', { ...place, if: 'stored_m >= -1e38' }],
  ];
}

/** The fields of a record, with the tables `parts` and `points`. `shapeNames` is the enum of its type. */
export function manyPointFields(shape: number, shapeNames: Record<string, string>): Descriptor {
  const hasParts = shape % 10 !== 8;
  const pointsAt = hasParts ? `52 + ${shape === MULTI_PATCH ? 8 : 4} * part_count` : '48';
  const heightBytes = hasHeights(shape) ? ' + 16 + 8 * point_count' : '';
  const isWhole = `${pointsAt} + 16 * point_count${heightBytes} <= 8 + 2 * words`;
  const ifShape = { if: 'type != 0' };
  const points = pointTable(shape, pointsAt, hasParts);
  // Only the record's number is visible before the tables, so that they carry no other column.
  return [
    ['record_number', 'i32be'],
    ['words', 'u32be', { hidden: true }],
    ['type', 'i32', { hidden: true }],
    ...(hasParts ? [field('part_count', 'u32', { at: 44, ...ifShape, hidden: true })] : []),
    ['point_count', 'u32', { at: hasParts ? 48 : 44, ...ifShape, check: isWhole, hidden: true }],
    ['geometry', [hasParts ? partTable(shape, points) : points], { at: hasParts ? 52 : 48, if: isWhole }],
    ['content_words', 'u32be', { at: 4, unit: '16-bit words' }],
    ['shape_type', 'i32', { enum: shapeNames }],
    ...fieldsOf('f64', 'x_min y_min x_max y_max', ifShape),
    ...fieldsOf('u32', hasParts ? 'parts points' : 'points', ifShape),
  ];
}

function hasHeights(shape: number): boolean {
  return shape === MULTI_PATCH || (shape > 10 && shape < 20);
}

function partTable(shape: number, points: Field): Field {
  const kind: Field = ['part_type', 'i32', { from: '$offset + 52 + 4 * (part_count + $index)', enum: PART_KINDS }];
  const fields: Descriptor = [
    ['part', 'calc', { value: '$index' }],
    ...(shape === MULTI_PATCH ? [kind] : []),
    ['first', 'u32', { hidden: true }],
    ['next', 'u32', { from: '$offset + 56 + 4 * $index', if: '$index + 1 < part_count', hidden: true }],
    [
      'end',
      'calc',
      {
        value: '$index + 1 < part_count ? next : point_count',
        check: 'first <= end && end <= point_count',
        hidden: true,
      },
    ],
    points,
    ['first_point', 'calc', { value: 'first' }],
    ['points', 'calc', { value: 'end - first' }],
  ];
  return ['parts', fields, { count: 'part_count', table: true }];
}

function pointTable(shape: number, pointsAt: string, hasParts: boolean): Field {
  const afterPoints = `${pointsAt} + 16 * point_count`;
  const measuresAt = hasHeights(shape) ? `${afterPoints} + 16 + 8 * point_count` : afterPoints;
  const element = (arrayAt: string): FieldOptions => ({ from: `$offset + ${arrayAt} + 16 + 8 * point` });
  const fields: Descriptor = [
    ['point', 'calc', { value: hasParts ? 'first + $index' : '$index' }],
    ...fieldsOf('f64', 'x y'),
    ...(hasHeights(shape) ? [field('z', 'f64', element(afterPoints))] : []),
    ...(shape > 10 ? measureFields(element(measuresAt), `${measuresAt} + 16 + 8 * point_count <= 8 + 2 * words`) : []),
  ];
  if (!hasParts) return ['point_list', fields, { count: 'point_count', table: 'points' }];
  const place = { from: `$offset + ${pointsAt} + 16 * first`, count: 'end - first' };
  return ['point_list', fields, { ...place, if: 'first <= end && end <= point_count', table: 'points' }];
}
