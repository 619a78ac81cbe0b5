/** Holds the source to what docs/architecture.md says of its structure. */
import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { layers } from '../../../eslint.config.js';

const ROOT = join(import.meta.dirname, '../../..');
const SOURCE = join(ROOT, 'src-main');

/** Lists the relative imports that load with a module. Those of types alone vanish, and `import()` comes later. */
function runTimeImports(text: string) {
  return ts.createSourceFile('module.ts', text, ts.ScriptTarget.Latest).statements.flatMap((statement) => {
    const isImport = ts.isImportDeclaration(statement) && !statement.importClause?.isTypeOnly;
    const isExport = ts.isExportDeclaration(statement) && !statement.isTypeOnly;
    const from = isImport || isExport ? statement.moduleSpecifier : undefined;
    return from && ts.isStringLiteral(from) && from.text.startsWith('.') ? [from.text] : [];
  });
}

/** Lists the import cycles among modules, which are given as their text by path. */
function cyclesIn(modules: Map<string, string>) {
  const cycles: string[] = [];
  const visited = new Set<string>();
  const visit = (path: string, importers: string[]) => {
    if (importers.includes(path)) cycles.push([...importers.slice(importers.indexOf(path)), path].join(' > '));
    if (visited.has(path)) return;
    visited.add(path);
    for (const specifier of runTimeImports(modules.get(path)!)) {
      const stem = posix.join(posix.dirname(path), specifier);
      const imported = [stem, `${stem}.ts`, posix.join(stem, 'index.ts')].find((name) => modules.has(name));
      if (imported) visit(imported, [...importers, path]);
    }
  };
  for (const path of modules.keys()) visit(path, []);
  return cycles;
}

test('the search for cycles follows imports and re-exports, but not types', () => {
  const modules = new Map([
    ['a.ts', "import { b } from './b'; import type { D } from './d';"],
    ['b/index.ts', "export { b } from './c';"],
    ['b/c.ts', "import '../a';"],
    ['d.ts', "import { a } from './a';"],
  ]);
  expect(cyclesIn(modules)).toEqual(['a.ts > b/index.ts > b/c.ts > a.ts']);
});

test('no modules of src-main import each other in a cycle at run time', () => {
  const paths = readdirSync(SOURCE, { recursive: true, encoding: 'utf8' }).filter((path) => /\.(ts|mjs)$/.test(path));
  const modules = new Map(paths.map((path) => [path.replaceAll('\\', '/'), readFileSync(join(SOURCE, path), 'utf8')]));
  expect([...modules.keys()]).toContain('app/main.ts');
  expect(cyclesIn(modules)).toEqual([]);
});

test("the table of folders lists ESLint's layers, in their order", () => {
  const page = readFileSync(join(ROOT, 'docs/architecture.md'), 'utf8');
  const [table] = /^\| folder .*\n(?:\|.*\n)+/m.exec(page.replaceAll('\r\n', '\n'))!;
  const firstCells = table.split('\n').map((row) => row.split('|')[1] ?? '');
  const listed = [...firstCells.join().matchAll(/`([\w-]+)(?:\/|\.ts)`/g)].map(([, name]) => name);
  expect(listed).toEqual(layers);
});

test('every folder of src-main is a layer', () => {
  const folders = readdirSync(SOURCE, { withFileTypes: true }).filter((entry) => entry.isDirectory());
  expect(folders.map(({ name }) => name).filter((name) => !layers.includes(name))).toEqual([]);
});
