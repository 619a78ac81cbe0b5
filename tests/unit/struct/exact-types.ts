/** Never run: types.test.ts has the compiler check it. */
import { expectTypeOf } from 'vitest';
import {
  bool,
  bytes,
  char,
  f32,
  i32,
  i64,
  pad,
  StructDecoder,
  u8,
  u16,
  u48,
  u56,
  uleb128,
  type AnyValue,
  type Decoded,
  type Decoder,
  type MemberOptions,
} from '../../../src-main/index';
import { openFile } from '../../../src-main/node/index';

declare const buffer: Uint8Array;

const pair = new StructDecoder([
  ['a', i32],
  ['b', i64],
]);
expectTypeOf(pair.decode(buffer).a).toEqualTypeOf<number>();
expectTypeOf(pair.decode(buffer).b).toEqualTypeOf<bigint>();
expectTypeOf(pair.decode(buffer, 4)).toEqualTypeOf<{ a: number; b: bigint }>();
expectTypeOf([...pair.records(buffer)]).toEqualTypeOf<{ a: number; b: bigint }[]>();
expectTypeOf<Decoded<typeof pair>>().toEqualTypeOf<{ a: number; b: bigint }>();
expectTypeOf(pair).toExtend<Decoder<{ a: number; b: bigint }>>();
// @ts-expect-error -- There is no such field.
void pair.decode(buffer).c;
// @ts-expect-error -- A decoder of numbers is none of bigints.
export const wrong: Decoder<bigint> = i32;

const nested = new StructDecoder([
  ['first', pair],
  ['gap', pad(3)],
  ['pairs', pair.array(2)],
  ['grid', f32.be.array(3).array(2)],
  ['name', char(8)],
  ['raw', bytes('first.a')],
  ['on', bool],
  ['mode', u16.bits(4)],
  ['extra', u8, { if: 'on' }],
  ['placed', u8, { at: 0 }],
]);
expectTypeOf(nested.decode(buffer)).toEqualTypeOf<{
  first: { a: number; b: bigint };
  pairs: { a: number; b: bigint }[];
  grid: number[][];
  name: string;
  raw: Uint8Array;
  on: boolean;
  mode: number;
  extra: number | null;
  placed: number;
}>();

expectTypeOf(u48.decode(buffer)).toEqualTypeOf<number>();
expectTypeOf(u56.decode(buffer)).toEqualTypeOf<bigint>();
expectTypeOf(uleb128.decode(buffer)).toEqualTypeOf<bigint>();
expectTypeOf(StructDecoder.fromJSON([]).decode(buffer)).toEqualTypeOf<Record<string, AnyValue>>();

declare const anyOptions: MemberOptions;
const log = new StructDecoder(
  [
    ['sync', u16, { check: 'sync == 0xAA55' }],
    ['level', u8, { missing: 255 }],
    ['name', char('*'), { until: ',' }],
    ['far', pair, { from: 'level' }],
    ['near', u8.array(2), { from: 0 }],
    ['kind', pair, { if: 'level == 1', table: true }],
    ['short', pair, { size: 'level', fill: true }],
    ['unknown', u8, anyOptions],
    ['loaded', StructDecoder.fromJSON([['v', 'u8']])],
    ['many', StructDecoder.fromJSON([['v', 'u8']]).array(2)],
    ['gaps', pad(1).array(2)],
    ['reserved', new StructDecoder([['', pad(2)]])],
    ['samples', i64.array('*'), { table: 'samples' }],
  ],
  { framing: 'cobs', invalid: 'skip' },
);
type Pair = { a: number; b: bigint };
expectTypeOf(log.decode(buffer)).toEqualTypeOf<{
  sync: number;
  level: number;
  name: string;
  far: Pair | null;
  near: number[] | null;
  kind: Pair | null;
  short: Pair;
  unknown: number | null;
  loaded: Record<string, AnyValue>;
  many: Record<string, AnyValue>[];
  samples: bigint[];
}>();
// @ts-expect-error -- There is no such framing.
void new StructDecoder([['a', u8]], { framing: 'hdlc' });

// A caller that hears of flaws gets damaged records too, unless the layout leaves them out.
const onFlaw = () => {};
const counted = new StructDecoder([['pairs', pair.array(2)]], { size: 32 });
expectTypeOf([...counted.records(buffer, { onFlaw })]).toEqualTypeOf<
  { pairs: ({ a: number | null; b: bigint | null } | null)[] | null }[]
>();
expectTypeOf([...counted.records(buffer, { count: 1 })]).toEqualTypeOf<{ pairs: Pair[] }[]>();
expectTypeOf([...log.records(buffer, { onFlaw })]).toEqualTypeOf<Decoded<typeof log>[]>();
expectTypeOf(log).toExtend<Decoder<Decoded<typeof log>>>();
export const first = <T>(decoder: Decoder<T>): T => decoder.decode(buffer);
expectTypeOf(first(pair)).toEqualTypeOf<Pair>();
expectTypeOf(first(StructDecoder.fromJSON([]))).toEqualTypeOf<Record<string, AnyValue>>();
export const older: StructDecoder<[['a', typeof u8]]> = new StructDecoder([['a', u8]], { endian: 'big' });

expectTypeOf([...(await openFile('pairs.bin', { layout: pair })).records()]).toEqualTypeOf<Pair[]>();
const known = await openFile('points.las');
expectTypeOf([...known.records()]).toEqualTypeOf<Record<string, AnyValue>[]>();
expectTypeOf([...known.rows('points', { text: true })]).toEqualTypeOf<Record<string, string | null>[]>();
expectTypeOf([...(await openFile('a.bin', { layout: [['a', 'u8']] })).records()]).toEqualTypeOf<
  Record<string, AnyValue>[]
>();
