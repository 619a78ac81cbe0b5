import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { needs, shared } from '../../support/needs';
import { readSlice, wholeTable } from '../../support/read';
import { expectedTable, manifest, samplePath } from '../../support/samples';
import { layoutOf } from './files';

const counts = (n) => ['isut', 'isstd', 'leap', 'time', 'type', 'char'].map((name) => [name + n, 'u32']);
const tzif = (start, count, record) => ({
  endian: 'big',
  header: [
    ['', 'pad[20]'],
    ...counts(1),
    ['', 'pad[5 * time1 + 6 * type1 + char1 + 8 * leap1 + isstd1 + isut1 + 20]'],
    ...counts(2),
    ['', `pad[${start}]`],
  ],
  count,
  record,
});

/** The manifest lists a copybook's fields as `NAME type @offset`. */
function copybook({ record_layout }) {
  const record = [...record_layout.matchAll(/(\w+) (\S+) @(\d+)/g)].map(([, name, type, at]) => [
    name,
    type.replace('comp3', 'packed').replace('cp037', 'char'),
    { at: Number(at), ...(type.startsWith('cp037') && { encoding: 'cp037', trim: true }) },
  ]);
  return { size: Number(/fixed (\d+)-byte/.exec(record_layout)![1]), record };
}

const WRITTEN = {
  'tzif/Berlin': () => tzif(0, 'header.time2', [['transition_time', 'i64']]),
  'tzif/New_York': () =>
    tzif('9 * time2 + 6 * type2 + char2', 'header.leap2', [
      ['occur', 'i64'],
      ['corr', 'i32'],
    ]),
  ebcdic: copybook,
  pcap: (_, known) => ({
    ...known,
    record: [...known.record, ['ethertype', 'u16be', { at: 28, if: 'captured >= 14' }]],
  }),
};

/** Our names for the expected columns, where they differ by more than letter case and underscores. */
const RENAMED = {
  wav: { ch0: 'channel[0]', ch1: 'channel[1]', ch2: 'channel[2]' },
  stl: { nx: 'normal.x', ny: 'normal.y', nz: 'normal.z', attr: 'attribute' },
  las: { NumberOfReturns: 'returns', ScanDirectionFlag: 'scan_direction' },
  pcap: { ts_sec: 'seconds', ts_usec: 'microseconds', incl_len: 'captured', orig_len: 'length' },
  itch: { length_prefix: 'length', timestamp_ns: 'timestamp' },
  segy: {
    ...{ trace_seq_line: 'trace_in_line', trace_seq_file: 'trace_in_file', trace_number: 'trace_in_record' },
    ...{ trace_id: 'trace_kind', coord_scalar: 'coordinate_scalar', ns: 'samples', dt_us: 'sample_interval' },
  },
};

const plain = (name) => name.toLowerCase().replace(/[_.]/g, '');

/** Python and JavaScript write the same float differently. Integers are compared as text. */
function isSame(ours, theirs) {
  const isFloat = /^-?\d+(\.\d+(e[+-]\d+)?|e[+-]\d+)$/.test(theirs);
  return (ours ?? '') === theirs || (isFloat && !!ours && Object.is(Number(ours), Number(theirs)));
}

describe('files from other producers', needs(shared('samples')), () => {
  test.each(manifest)('$file gives the values that an independent reader does', (entry) => {
    const bytes = readFileSync(samplePath(entry.file));
    const known = layoutOf(bytes, entry.file);
    expect(layoutOf(bytes, 'unnamed')).toEqual(known);
    const written = WRITTEN[entry.file] ?? WRITTEN[entry.format];
    const table = wholeTable(bytes, written ? written(entry, known) : known);
    expect(table.count).toBe(entry.records);

    const expected = expectedTable(entry.file);
    expect(expected.rows).toHaveLength(entry.expected_rows);
    const { rows, damage } = readSlice(table, { first: 0, count: expected.rows.length }, { raw: true });
    expect(damage).toBeNull();
    expected.names.forEach((name, theirs) => {
      const ours = table.columns.findIndex(
        (column) => plain(column.name) === plain(RENAMED[entry.format]?.[name] ?? name),
      );
      expect(ours, name).not.toBe(-1);
      const pairs = rows.map((row, i) => [row[ours], expected.rows[i][theirs]]);
      expect(pairs.filter(([a, b]) => !isSame(a, b)).slice(0, 3), name).toEqual([]);
    });
  });
});
