import { expect, test } from 'vitest';
import { cellFormatter } from '../../../src-main/decode/cell-text';
import { interleavedBatches } from '../../../src-main/decode/interleaved';
import { BytegridError, StructDecoder } from '../../../src-main/index';
import { fuzzRuns, seeded } from '../../support/random';
import { readSlice, wholeDataset } from '../../support/read';
import { crossedBytes, crossedLayout } from './crossed-layouts';
import { readReference } from './reference-reader';

/** Each row's record, its validity, and those of its cells that are not empty. */
function rowsIn(table, batch) {
  const texts = table.columns.map((column) => {
    const [format, vector] = [cellFormatter(column), batch.read(column)];
    return Array.from({ length: batch.count }, (_, i) => [column.name, format(vector, i)]);
  });
  return Array.from({ length: batch.count }, (_, i) => ({
    offset: batch.offset(i),
    cells: texts.map((cells) => cells[i]).filter(([, text]) => text !== null),
    valid: batch.valid(i),
  }));
}

function rowsOf(table, slice) {
  const rows = [];
  for (const batch of table.batches(slice)) rows.push(...rowsIn(table, batch));
  return rows;
}

/** The reference gives null for a damaged record, of which only that it is invalid is compared. */
function expectRows(found, expected, about) {
  const compared = found.map((row, i) => (expected[i] === null && !row.valid ? null : row));
  if (JSON.stringify(compared) !== JSON.stringify(expected)) expect(compared, about).toEqual(expected);
}

test('any options on any field give the tables, and the library the objects, of a plain interpreter', () => {
  const runs = fuzzRuns(800);
  const pairs = new Set();
  let compared = 0;
  for (let seed = 0; seed < runs; seed++) {
    const random = seeded(seed);
    const written = crossedLayout(random);
    const layout = JSON.parse(JSON.stringify(written));
    const bytes = crossedBytes(random);
    const about = `seed ${seed}: ${JSON.stringify(layout)} on ${bytes.subarray(0, 60).toString('hex')}`;
    let dataset;
    try {
      dataset = wholeDataset(bytes, layout, random.pick([7, 100, 2 ** 20]));
    } catch (error) {
      if (error instanceof BytegridError && /take \d+ bytes|takes no bytes/.test(error.message)) continue;
      throw new Error(about, { cause: error });
    }
    compared++;
    const { tables, records, gaps } = readReference(written, bytes, dataset.records.stream.plan.stride);
    const recordTables = [dataset.records, ...dataset.tables.filter(({ kind }) => kind === 'field')];
    const together = new Map(recordTables.map((table) => [table, []]));
    interleavedBatches(recordTables, { first: 0, count: dataset.records.count }, (table, batch) => {
      together.get(table).push(...rowsIn(table, batch));
      return true;
    });
    for (const table of recordTables) {
      const expected = tables[table.name] ?? [];
      const chosen = expected.map(() => random.int(0, expected.length - 1)).slice(0, 20);
      expectRows(rowsOf(table, { first: 0, count: table.count }), expected, `${table.name}, ${about}`);
      expectRows(together.get(table), expected, `${table.name} with the others, ${about}`);
      expectRows(
        rowsOf(table, { rows: Float64Array.from(chosen) }),
        chosen.map((row) => expected[row]),
        `${table.name} in any order, ${about}`,
      );
    }
    if (layout.invalid !== 'keep') {
      const skipped = dataset.table('skipped');
      const { rows } = readSlice(skipped, { first: 0, count: skipped.count });
      expect(
        rows.map(([offset, length]) => [Number(offset), Number(length)]),
        about,
      ).toEqual(gaps);
    }
    const objects = [...StructDecoder.fromJSON(layout).records(bytes, { allowLeftover: true, onFlaw() {} })];
    expect(
      objects.map((object, i) => records[i] && object),
      about,
    ).toEqual(records);

    const notePairs = ([, type, options]) => {
      for (const a of Object.keys(options)) for (const b of Object.keys(options)) pairs.add(`${a} ${b}`);
      if (Array.isArray(type)) type.forEach(notePairs);
    };
    layout.record.forEach(notePairs);
  }

  expect(compared).toBeGreaterThan(runs / 2);
  const placing = ['if', 'at', 'count', 'size', 'fill', 'until', 'table', 'check', 'endian'];
  const valued = ['if', 'from', 'bit', 'missing', 'scale', 'hidden', 'check', 'endian'];
  const unmet = [placing, valued]
    .flatMap((names) => names.flatMap((a) => names.map((b) => `${a} ${b}`)))
    .filter((pair) => !pairs.has(pair));
  expect(unmet).toEqual([]);
});
