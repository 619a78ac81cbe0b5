import { expect, test } from 'vitest';
import { endingOf } from '../../../src-main/decode/ending';
import { wholeDataset } from '../../support/read';
import { fuzz, join, layoutOf, le, open, tablesOf, zeros } from './files';

const message = (type, ...parts) => join(le('u16', join(parts).length), type, parts);
const keyed = (type, key, value, ...before) => message(type, before, le('u8', key.length), key, value);
const start = (appended = 0) =>
  join('ULog\x01\x12\x35\x01', le('u64', 1), message('B', le('u64', 0, Number(appended > 0), appended, 0, 0)));
const subscribe = (instance, id, name) => message('A', le('u8 u16', instance, id), name);

const FORMATS = [
  message('F', 'imu:uint64_t timestamp;axis[2] axes;char[3] tag;bool ok;uint8_t[4] _padding0;'),
  message('F', 'axis:int16_t v;uint8_t[2] _padding0;'),
];
const imu = (id, time, padding = 0) =>
  message('D', le('u16 u64 i16 u16 i16 u16', id, time, -1, 9, 2, 9), 'ab\0\x01', zeros(padding));
const line = (time) => `${time},-1,2,ab,1`;

test('each topic and instance is a table, with nested types, and with or without its last padding', () => {
  const log = join(
    start(),
    FORMATS,
    subscribe(0, 7, 'imu'),
    imu(7, 10),
    subscribe(1, 8, 'imu'),
    imu(8, 11),
    imu(7, 12, 4),
  );
  expect(open(log, 'a.ulg', { table: 'imu_0' })).toMatchObject({
    names: ['timestamp', 'axes[0].v', 'axes[1].v', 'tag', 'ok'],
    lines: [line(10), line(12)],
    notes: [],
  });
  expect(tablesOf(log).imu_1).toEqual([line(11)]);
});

test('parameters, information and logged text are tables, and a type of a later version is passed over', () => {
  const log = join(
    [start(), FORMATS, keyed('I', 'char[3] sys_name', 'PX4'), keyed('I', 'uint32_t ver', le('u32', 7))],
    [
      keyed('M', 'char[2] note', 'hi', '\x01'),
      keyed('P', 'float GAIN', le('f32', 0.1)),
      keyed('P', 'int32_t MODE', le('i32', -2)),
    ],
    [keyed('Q', 'int32_t MODE', le('i32', 0), '\x03'), message('Z', 'later'), message('L', '4', le('u64', 5), 'low')],
    [
      message('C', '6', le('u16 u64', 2, 6), 'ok'),
      message('O', le('u16', 30)),
      message('S', zeros(8)),
      message('R', le('u16', 1)),
    ],
  );
  const tables = tablesOf(log);
  expect(tables).toMatchObject({
    information: ['char[3],sys_name,PX4,,,,', 'uint32_t,ver,,7,,,'],
    multiple_information: ['true,char[2],note,hi,,,,'],
    parameters: ['float,GAIN,,0.1', 'int32_t,MODE,-2,'],
    default_parameters: ['system|configuration,int32_t,MODE,0,'],
    logged_text: ['WARNING,,5,low', 'INFO,2,6,ok'],
    dropouts: ['30'],
  });
  expect(tables.skipped).toBeUndefined();
});

test('appended data starts at its offset, though the message before it was cut short', () => {
  const rest = join(FORMATS, subscribe(0, 7, 'imu'), imu(7, 1), imu(7, 2).subarray(0, 9));
  const log = join(start(start().length + rest.length), rest, imu(7, 3), imu(7, 4));
  expect(tablesOf(log)).toMatchObject({ imu_0: [1, 3, 4].map(line), skipped: { length: 1 } });
  expect(() => wholeDataset(log, layoutOf(join(start(), rest)))).toThrow(/"flag_bits" fails its check/);
});

test('it goes on after noise, and keeps the rows of a log that was cut off', () => {
  const log = join(
    start(),
    FORMATS,
    subscribe(0, 7, 'imu'),
    imu(7, 1),
    '\xff\x00D\x07\x00noise',
    subscribe(1, 9, 'imu'),
    imu(9, 2),
    imu(7, 3).subarray(0, 20),
  );
  expect(tablesOf(log)).toMatchObject({ imu_0: [line(1)], imu_1: [line(2)], skipped: { length: 2 } });
});

test('a layout stops at a format or a subscription that differs', () => {
  const layout = layoutOf(join(start(), FORMATS, subscribe(0, 7, 'imu')));
  const verdictOn = (...parts) => endingOf(wholeDataset(join(start(), parts), layout)).verdict;
  expect(verdictOn(FORMATS, subscribe(0, 7, 'imu'), imu(7, 1))).toBe('sound');
  expect(verdictOn(FORMATS, subscribe(1, 7, 'imu'), imu(7, 1))).toBe('fatal');
  expect(verdictOn(FORMATS[0], message('F', 'axis:uint16_t v;uint8_t[2] _padding0;'))).toBe('fatal');
});

test('a format that contains itself gives its payload as bytes', () => {
  const log = join(
    start(),
    message('F', 'loop:uint8_t a;loop b;'),
    subscribe(0, 1, 'loop'),
    message('D', le('u16 u8', 1, 9)),
  );
  expect(tablesOf(log).loop_0).toEqual(['09']);
});

test('damaged files', () =>
  fuzz([join(start(), FORMATS, subscribe(0, 7, 'imu'), imu(7, 1), keyed('P', 'float G', zeros(4)))], 'a.ulg', {
    runs: 60,
  }));
