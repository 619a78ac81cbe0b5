/** Files from other producers that were once misread, and real logs, against the values of their own readers. */
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { endingOf } from '../../../src-main/decode/ending';
import { needs, shared } from '../../support/needs';
import { readSlice, wholeDataset } from '../../support/read';
import { atPath, layoutOf, open, tablesOf } from './files';

const pathOf = (name) => fileURLToPath(new URL(`../../../../shared/${name}`, import.meta.url));

describe('files that were misread', needs(shared('format-faults')), () => {
  const source = (name) => atPath(pathOf(`format-faults/${name}`));
  const read = (name, options?) => open(source(name), name, options);
  const column = (name, key, options?) => read(name, options).records.map((record) => record[key]);

  test.each([
    ['number-property.dbf', 3, { foo: null }],
    ['roads.dbf', 105, { RTE_NUM1: ' 81' }],
    ['memotest.dbf', 3, { MEMO: 'Alice memo' }],
    ['1714556098855O-result.fits', 1, { vbroad_nb_transits: null }],
    ['btable.fits', 3, { order: '1' }],
    ['rotated-small-rev2.sgy', 25, { inline: '1', crossline: '20' }],
    ['diamond_with_bool.ply', 6, { x: '0.5', red: '255', ny: '-1', is_green: '0' }],
    ['tet.ply', 4, {}],
    ['test-8000Hz-le-3ch-5S-24bit.wav', 5, {}],
    ['Audacity-16bit.wav', 31_493, {}],
    ['1_4_w_evlr.las', 1000, {}],
  ])('%s has %i rows and no note', (name, count, first) => {
    const { records, notes } = read(name);
    expect({ count: records.length, notes }).toEqual({ count, notes: [] });
    expect(records[0]).toMatchObject(first);
  });

  test('dBase', () => {
    expect(read('empty.dbf')).toMatchObject({ lines: [], notes: [] });
    expect(column('dBaseVII_double.dbf', 'double')).toEqual(['-199.99', '-74.62', '43.65', '150.48', '0']);
    const times = read('dBaseVII_ts.dbf').records.filter(({ deleted }) => deleted === 'no');
    expect(times.slice(0, 3).map(({ TS }) => Date.parse(TS))).toEqual([1, 2, 3].map((day) => Date.UTC(1900, 0, day)));
    expect(read('sidecar.dbf').lines).toEqual(['no,Łódź', 'no,Plzeň']);
    expect(read('undeclared.dbf').notes).toEqual([expect.stringContaining('--encoding')]);
    expect(read('undeclared.dbf', { encoding: 'cp866' }).lines).toEqual(['no,Тверь', 'no,Омск']);
  });

  test('further tables', () => {
    const counts = Object.entries(tablesOf(source('zerowidth.fits'))).map(([name, rows]) => `${name} ${rows.length}`);
    expect(counts.sort()).toEqual(['AIPS AN 29', 'AIPS FQ 1', 'AIPS OF 45', 'AIPS UV 190', 'AIPS WX 20']);
    expect(column('variable_length_table.fits', 'var', { table: 'HDU1.var' })).toEqual(['45', '56', '11', '12', '13']);
    expect(read('tet.ply', { table: 'face' }).lines).toMatchObject({ 0: '[2,1,3]', length: 4 });
  });
});

const logs = shared('logs');
const entries = logs.met ? JSON.parse(readFileSync(pathOf('logs/manifest.json'), 'utf8')) : [];

describe('real logs', needs(logs), () => {
  test.each(['ubx', 'edf'])("the %s logs give their own readers' tables, and first and last rows", (folder) => {
    const chosen = entries.filter(({ file }) => file.startsWith(`${folder}/`));
    expect(chosen).toHaveLength(3);
    for (const { file, tables } of chosen) {
      const bytes = readFileSync(pathOf(`logs/${file}`));
      for (const [table, expected] of Object.entries(tables)) compare(bytes, table, expected);
    }
  });
});

describe('real logs that define their own messages', needs(logs), () => {
  const named = (...folders) => entries.filter(({ format }) => folders.includes(format));
  const datasetOf = (file) =>
    wholeDataset(atPath(pathOf(`logs/${file}`)), layoutOf(readFileSync(pathOf(`logs/${file}`))));
  const recordAt = (table, first, raw) => {
    const [row] = readSlice(table, { first, count: 1 }, { raw }).rows;
    return Object.fromEntries(table.columns.map(({ name }, i) => [name, row[i]]));
  };

  test('DataFlash and ULog give the tables, and the first and last rows, of pymavlink and pyulog', () => {
    expect(named('dataflash', 'ulog')).toHaveLength(4);
    for (const { file, tables } of named('dataflash', 'ulog')) {
      const dataset = datasetOf(file);
      expect(
        readSlice(dataset.table('skipped'), { first: 0, count: dataset.table('skipped').count }).rows.map(
          ([, length]) => length,
        ),
        file,
      ).toEqual(file.includes('plane') ? ['24'] : []);
      for (const [name, { rows, columns, types, first, last }] of Object.entries(tables)) {
        const table = dataset.table(name);
        expect(table.count, name).toBe(rows);
        // pyulog lists padding, and gives text as one number a byte.
        const kept = (values) => values.filter((_, i) => !columns[i].includes('_padding') && types?.[i] !== 'char');
        const cellsAt = (row) => kept(columns).map((column) => recordAt(table, row, true)[column]);
        if (columns) expect([cellsAt(0), cellsAt(rows - 1)], name).toEqual([kept(first), kept(last)]);
      }
    }
    expect(
      ['parameters', 'logged_text', 'dropouts'].map((name) => datasetOf('ulog/sample_log_small.ulg').table(name).count),
    ).toEqual([980, 3, 1]);
  });

  test("pcapng gives tshark's packets and interfaces", () => {
    expect(named('pcapng')).toHaveLength(2);
    for (const { file, tables } of named('pcapng')) {
      const dataset = datasetOf(file);
      const packets = dataset.table('packets');
      const [id, epoch, captured, length] = tables.frames.first;
      const [seconds, fraction] = epoch.split('.');
      const time = expect.stringMatching(
        `^${new Date(seconds * 1000).toISOString().slice(0, 20)}${fraction.replace(/000$/, '')}Z$`,
      );
      const last = recordAt(packets, packets.count - 1, true);
      expect([packets.count, dataset.table('interfaces').count]).toEqual([
        tables.frames.rows,
        tables['Interface Description Block'].rows,
      ]);
      expect(recordAt(packets, 0, false)).toMatchObject({ interface: id, time, captured, length });
      expect([last.interface, last.timestamp_high, last.timestamp_low, last.captured, last.length]).toEqual(
        tables['Enhanced Packet Block'].last.slice(1),
      );
      expect(endingOf(dataset).notes).toEqual([]);
    }
  });
});

const GROUPS = { 'NAV-SAT': 'satellites', 'NAV-SVINFO': 'channels', 'RXM-RAWX': 'measurements' };

/** The manifest has stored values, and writes the blocks of a message as further columns: cno_01, cno_02. */
function compare(bytes, table, { rows, columns, first, last, last_columns: lastColumns = columns }) {
  const { records, notes } = open(bytes, 'file', { table, raw: true });
  expect({ rows: records.length, notes }, table).toEqual({ rows, notes: [] });
  if (!columns) return;
  const blocks = GROUPS[table] ? open(bytes, 'file', { table: `${table}.${GROUPS[table]}`, raw: true }).records : [];
  const blockOf = (name) => (GROUPS[table] ? Number(/_(\d\d)$/.exec(name)?.[1] ?? 0) : 0);
  const cells = (names, record, own) =>
    names.map((name) => (blockOf(name) ? own[blockOf(name) - 1][name.slice(0, -3)] : record[name]));
  expect(cells(columns, records[0], blocks), table).toEqual(first);
  expect(cells(lastColumns, records.at(-1), blocks.slice(-blockOf(lastColumns.at(-1)))), table).toEqual(last);
}
