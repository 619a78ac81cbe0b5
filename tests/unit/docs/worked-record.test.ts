/** The worked record of docs/architecture.md, and the paths that it names, are true. */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root } from '../../../scripts/setup/shell.mjs';
import { hex, readTable, wholeTable } from '../../support/read';

const page = readFileSync(join(root, 'docs/architecture.md'), 'utf8');
const example = page.slice(page.indexOf('## One record'), page.indexOf('## Glossary'));

test('the worked record has the slots and cells that are drawn', () => {
  const layout = JSON.parse(/```json\n(.*?)```/s.exec(example)![1]);
  const bytes = hex(/^bytes (.*)$/m.exec(example)![1]);
  const table = wholeTable(bytes, layout);

  const places = [...example.matchAll(/^\| `(\w+)` +\| (\d) +\| (\d) /gm)].map((match) => match.slice(1).join());
  expect(table.leaves.map(({ path, position }) => [path, position.slot, position.offset].join())).toEqual(places);

  const [{ frame, slotCount }] = table.batches({ first: 0, count: 2 });
  const drawn = /^slots (.*)$/m.exec(example)![1].match(/-?\d+/g)!;
  expect([...frame.slots.subarray(0, 2 * slotCount)]).toEqual(drawn.map(Number));

  expect(readTable(bytes, layout).rows.map((row) => row.slice(2).join())).toEqual(['ab,23.2,7', 'c,,9']);
});

test('the files that it names exist', () => {
  const paths = [...page.matchAll(/`([\w-]+\/[\w./-]*)`/g)].map(([, path]) => path);
  const exists = (path) => ['', 'src-main', 'src-renderer'].some((folder) => existsSync(join(root, folder, path)));
  expect(paths.filter((path) => !exists(path) && path !== 'bytegrid/node')).toEqual([]);
});
