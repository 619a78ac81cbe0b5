/** The built library, as a program that has installed the package sees it. */
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createContext, runInContext } from 'node:vm';
import { gzipSync } from 'node:zlib';
import { build } from 'vite';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { bundleLibrary } from '../../../scripts/build/library.mjs';

const folder = mkdtempSync(join(tmpdir(), 'bytegrid-package-'));
afterAll(() => rmSync(folder, { recursive: true }));

beforeAll(async () => {
  const installed = join(folder, 'node_modules/bytegrid');
  mkdirSync(installed, { recursive: true });
  copyFileSync('package.json', join(installed, 'package.json'));
  await bundleLibrary(join(installed, 'out/library'));
});

const PAGE = `
  import { char, i64, StructDecoder, u8, uuid } from 'bytegrid';
  const hex = (text) => Uint8Array.from(text.match(/\\w\\w/g), (pair) => parseInt(pair, 16));
  const sections = StructDecoder.fromJSON('{ "header": [["names", "cstring", { "count": 2, "table": true }]], "record": [["v", "u8"]] }');
  const frame = new StructDecoder([['tag', char(1), { check: "tag == 'a'" }], ['v', u8]], { invalid: 'resync' });
  globalThis.results = [
    String(new StructDecoder([['a', i64]]).decode(hex('0100000000002000')).a),
    char(11).decode(hex('61 c3a9 e282ac f09f9880 ff')),
    char(2, { encoding: 'windows-1251' }).decode(hex('c4 e0')),
    char(4, { encoding: 'shift_jis' }).decode(hex('93fa 967b')),
    char(2, { encoding: 'latin1' }).decode(hex('e9 41')),
    uuid.decode(hex('00112233445566778899aabbccddeeff')),
    [...sections.records(hex('61 00 62 00 07')), ...frame.records(hex('00 61 08'))],
    sections.toJSON().record,
  ];`;

test('it runs in a bundle for browsers, with none of Node and with or without generated code', async () => {
  writeFileSync(join(folder, 'page.js'), PAGE);
  const imported = [];
  const [{ output }] = await build({
    configFile: false,
    logLevel: 'warn',
    root: folder,
    plugins: [{ name: 'imports', enforce: 'pre', resolveId: (id) => void imported.push(id) }],
    build: { write: false, minify: false, lib: { entry: 'page.js', name: 'page', formats: ['iife'] } },
  });
  expect(imported.filter((id) => !id.startsWith('.') && !id.endsWith('page.js'))).toEqual(['bytegrid']);
  for (const strings of [true, false]) {
    const page = createContext({ TextEncoder }, { codeGeneration: { strings, wasm: false } });
    runInContext('delete globalThis.SharedArrayBuffer', page);
    runInContext(output[0].code, page);
    expect(JSON.parse(JSON.stringify(page.results))).toEqual([
      '9007199254740993',
      'aé€😀\\xFF',
      'Да',
      '日本',
      'éA',
      '00112233-4455-6677-8899-aabbccddeeff',
      [{ v: 7 }, { tag: 'a', v: 8 }],
      [['v', 'u8']],
    ]);
  }
});

test.each([
  [
    'use.mjs',
    "import * as core from 'bytegrid'; import * as node from 'bytegrid/node';",
    ['--disallow-code-generation-from-strings'],
  ],
  ['use.cjs', "const core = require('bytegrid'); const node = require('bytegrid/node');", []],
])('%s reads a packed file through bytegrid/node', (name, imports, flags) => {
  writeFileSync(join(folder, 'a.gz'), gzipSync(Uint8Array.of(1, 0, 2, 0)));
  const program = `${imports}
    node.openFile('a.gz', { layout: new core.StructDecoder([['n', core.u16]]), unpack: 'auto' }).then((file) => {
      console.log(JSON.stringify([Object.keys(core).every((name) => core[name] === node[name]), ...file.rows(), ...file.records()]));
      file.close();
    });`;
  writeFileSync(join(folder, name), program);
  const printed = execFileSync(process.execPath, [...flags, name], { cwd: folder, encoding: 'utf8' });
  expect(JSON.parse(printed)).toEqual([true, { n: 1 }, { n: 2 }, { n: 1 }, { n: 2 }]);
});
