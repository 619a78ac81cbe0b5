import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

const ROOT = fileURLToPath(new URL('../../../src-main/c-import', import.meta.url));

test('no modules import each other in a circle, not even for types', () => {
  const names = readdirSync(ROOT, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.ts'));
  const importsOf = (name: string) =>
    [...readFileSync(join(ROOT, name), 'utf8').matchAll(/ from '(\.[^']*)'/g)].map(([, path]) =>
      relative(ROOT, join(ROOT, dirname(name), `${path}.ts`)),
    );
  // Modules that import none of the rest are taken away until only circles, and what leads to them, remain.
  const rest = new Map(names.map((name) => [name, importsOf(name)]));
  for (let before = 0; before !== rest.size;) {
    before = rest.size;
    for (const [name, imports] of rest) if (!imports.some((other) => rest.has(other))) rest.delete(name);
  }
  expect(names.length).toBeGreaterThan(30);
  expect([...rest.keys()]).toEqual([]);
});
