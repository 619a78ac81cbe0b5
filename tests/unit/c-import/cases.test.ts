/** Small projects, each with the size and the offsets that a real compiler gave. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { projectOf } from '../../support/project';
import { planOf } from './imported';
import { layoutIn, readFile } from './projects';
import { scratchFolder } from './toolchain';

const cases = JSON.parse(readFileSync(new URL('cases.json', import.meta.url), 'utf8'));
const folder = scratchFolder();

describe.each(cases.map((each) => [each.name, each]))('%s', (name, { files, main, struct, abi, include, ...right }) => {
  const root = projectOf(join(folder, name), files);
  const read = (more, size?: number) => readFile(join(root, main), { struct, abi: abi ?? undefined, ...more }, size);

  /** An array of numbers has a column for each element, and the case gives the place of the whole. */
  function placesIn(reading) {
    const { columns, stride } = planOf(layoutIn(reading));
    const parts = (path: string) =>
      columns.filter((column) => column.name === path || column.name.startsWith(`${path}[`));
    const each = (value) => Object.fromEntries(Object.keys(right.offsets).map((path) => [path, value(parts(path))]));
    const sizes = each((found) => found.reduce((sum, column) => sum + column.size, 0));
    return { size: stride, offsets: each((found) => found[0]?.offset), member_sizes: sizes };
  }
  const expected = { size: right.size, offsets: right.offsets, member_sizes: right.member_sizes };

  if (right.kind === 'pasted-without-its-context') {
    test("the file's size leads to the right layout", () => {
      const [offer] = read({}, right.size * 7).offers;
      expect(placesIn(read(offer.change))).toEqual(expected);
    });
  } else {
    test("it is right with the compiler's include folders, and with the project's folder alone", () => {
      expect(placesIn(read({ includeDir: include.map((path) => join(root, path)) }))).toEqual(expected);
      expect(placesIn(read({ includeDir: [root] }))).toEqual(expected);
    });

    test('with no folder named, it is right or it offers the folder that makes it so', () => {
      const alone = read({});
      const offer = alone.offers.find(({ change }) => change.includeDir);
      expect(placesIn(offer ? read(offer.change) : alone)).toEqual(expected);
      if (offer && alone.result.ok) expect(alone.notes.join()).toContain('could not be read');
    });
  }
});
