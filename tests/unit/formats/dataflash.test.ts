import { expect, test } from 'vitest';
import { endingOf } from '../../../src-main/decode/ending';
import { StructDecoder } from '../../../src-main/index';
import { memorySource } from '../../../src-main/source/source';
import { fmt, FMT, message as framed } from '../../support/dataflash';
import { readTable, wholeDataset } from '../../support/read';
import { fuzz, join, layoutOf, le, open, placed, recognise, tablesOf } from './files';

const text = (value, size) => placed(size, { 0: value });
const message = (type, ...parts) => framed(type, join(parts));

const GPS = fmt(10, 21, 'GPS', 'QLeC', 'TimeUS,Lat,Alt,HDop');
const gps = (time) => message(10, le('u64 i32 i32 u16', time, -353626277, -150, 77));
const gpsLine = (time) => `${time},-35.3626277,-1.50,0.77`;

test('each type of message is a table, with the scales that its letters imply', () => {
  const others = fmt(11, 18, 'MSG', 'ngMd', 'Id,Half,Mode');
  const tables = tablesOf(
    join(FMT, GPS, gps(1), others, message(11, 'AB\0\0', le('u16 u8 f64', 0x3e00, 5, 0.1)), gps(2)),
  );
  expect(tables).toMatchObject({ GPS: [gpsLine(1), gpsLine(2)], MSG: ['AB,1.5,5,0.1'], FMT: { length: 3 } });
});

test('FMTU, UNIT and MULT give the units, and leave the values as they are', () => {
  const log = join(
    [
      FMT,
      GPS,
      fmt(1, 44, 'FMTU', 'QBNN', 'TimeUS,FmtType,UnitIds,MultIds'),
      fmt(2, 76, 'UNIT', 'QbZ', 'TimeUS,Id,Label'),
    ],
    [
      fmt(3, 20, 'MULT', 'Qbd', 'TimeUS,Id,Mult'),
      gps(5),
      message(1, le('u64 u8', 0, 10), text('s-m-', 16), text('FGB-', 16)),
    ],
    ['s', 'm'].map((unit) => message(2, le('u64', 0), unit, text(unit, 64))),
    [message(3, le('u64', 0), 'F', le('f64', 1e-6)), message(3, le('u64', 0), 'B', le('f64', 0.01))],
  );
  const table = wholeDataset(log, layoutOf(log)).table('GPS');
  expect(table.columns.map(({ unit }) => unit)).toEqual(['µs', undefined, 'm', undefined]);
  expect(tablesOf(log).GPS).toEqual([gpsLine(5)]);
});

test('it goes on after damage: noise costs no message, and one that lost bytes gives no row', () => {
  const log = join(
    FMT,
    GPS,
    gps(1),
    'noise\xa3\x95\x63',
    gps(2),
    gps(3).subarray(0, 12),
    gps(4),
    gps(5).subarray(0, -1),
    gps(6),
    gps(7).subarray(0, 9),
  );
  const { GPS: rows, skipped } = tablesOf(log);
  expect(rows).toEqual([1, 2, 4, 6].map(gpsLine));
  expect(skipped.map((line) => line.split(',')[1])).toEqual(['8', '12', '20', '9']);
});

test('a number that is given to another type keeps the two apart', () => {
  const log = join(
    FMT,
    GPS,
    gps(1),
    FMT,
    fmt(10, 5, 'BAT', 'H', 'Volt'),
    fmt(12, 21, 'GPS', 'QLeC', 'TimeUS,Lat,Alt,HDop'),
    message(10, le('u16', 9)),
    message(12, gps(2).subarray(3)),
  );
  expect(tablesOf(log)).toMatchObject({ GPS: [gpsLine(1), gpsLine(2)], BAT: ['9'] });
});

test('a layout serves a log with the same definitions, and stops at one that differs or that it has not seen', () => {
  const layout = layoutOf(join(FMT, GPS, gps(1)));
  expect(readTable(join(GPS, FMT, gps(8)), layout, { table: 'GPS' })).toMatchObject({ rows: { length: 1 }, notes: [] });

  const other = join(FMT, fmt(10, 21, 'GPS', 'QiiH', 'TimeUS,Lat,Alt,HDop'), gps(1));
  const dataset = wholeDataset(other, layout);
  expect(dataset.table('GPS').count).toBe(0);
  expect(endingOf(dataset)).toMatchObject({
    verdict: 'fatal',
    notes: [expect.stringMatching(/offset 89 .* made for another file/)],
  });
  expect(() => [...StructDecoder.fromJSON(layout).records(other, { allowLeftover: true })]).toThrow(/another file/);

  const late = join(FMT, GPS, gps(1), fmt(11, 4, 'EV', 'B', 'Id'), message(11, le('u8', 3)));
  const early = recognise(memorySource(late), 'log.bin', { reach: 100 }).layout;
  expect(wholeDataset(late, early).records.stream.index.stop).toMatchObject({ cause: 'unfit', offset: 199 });
  expect(open(late, 'log.bin', { table: 'EV' }).lines).toEqual(['3']);
});

test('damaged files', () =>
  fuzz([join(FMT, GPS, gps(1), fmt(1, 44, 'FMTU', 'QBNN', 'a,b,c,d'), gps(2))], 'log.bin', { runs: 100 }));
