import { cellFormatter } from '../../src-main/decode/cell-text';
import { damageNotes, mergeDamage } from '../../src-main/decode/damage';
import { endingOf } from '../../src-main/decode/ending';
import { openDataset } from '../../src-main/decode/dataset';
import { validateLayout } from '../../src-main/layout/validate';
import { memorySource } from '../../src-main/source/source';

/** `hex('01 ff')` */
export function hex(text) {
  return Buffer.from(text.replace(/\s/g, ''), 'hex');
}

/** A dataset with all its rows found. `input` is bytes or a source; `layout` may be a bare descriptor. */
export function wholeDataset(input, layout, stepBytes = 2 ** 20) {
  const dataset = openDataset(input instanceof Uint8Array ? memorySource(input) : input, validateLayout(layout));
  while (!dataset.complete) dataset.extend(dataset.scan(stepBytes));
  return dataset;
}

/** The table of that name, or else the main one. */
export function wholeTable(input, layout, name?) {
  return wholeDataset(input, layout).table(name);
}

/** The offset of a row's record. */
export function offsetOf(table, row) {
  const [batch] = table.batches({ first: row, count: 1 });
  return batch.offset(0);
}

/** The cells of a slice, as the plain formatter writes them, with null for an empty one. */
export function readSlice(table, slice, { raw = false } = {}) {
  const columns = table.columns.map((column) => (raw ? column.raw : column));
  const formats = columns.map(cellFormatter);
  const rows = [];
  let damage = null;
  for (const batch of table.batches(slice)) {
    const vectors = columns.map((column) => batch.read(column));
    for (let i = 0; i < batch.count; i++) rows.push(formats.map((format, c) => format(vectors[c], i)));
    damage = mergeDamage(damage, batch.damage);
  }
  return { rows, damage };
}

export function readTable(input, layout, options = {}) {
  const table = wholeTable(input, layout, options.table);
  const { rows, damage } = readSlice(table, { first: 0, count: table.count }, options);
  const notes = [...damageNotes(damage), ...endingOf(table.dataset).notes];
  return { names: table.columns.map(({ name }) => name), rows, notes };
}
