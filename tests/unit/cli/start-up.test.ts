import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { sandbox } from '../../support/cli';

const LIST_MODULES = `process.on('exit', () => require('fs').writeFileSync('loaded.txt', Object.keys(require.cache).join()));`;

test.each([
  ['utf-8', 'e697a5e69cac', false],
  ['shift_jis', '93fa967b0000', true],
])('the tables of code pages are loaded only for text that needs them: %s', (encoding, hex, isLoaded) => {
  const { file, run } = sandbox({ NODE_OPTIONS: '--require ./list-modules.cjs' });
  file('list-modules.cjs', LIST_MODULES);
  const layout = file('layout.json', [['name', 'char[6]', { encoding }]]);
  expect(run('export', file('in.bin', Buffer.from(hex, 'hex')), '-l', layout).stdout).toBe('name\n日本\n');
  expect(readFileSync(file('loaded.txt'), 'utf8').includes('encodings.cjs')).toBe(isLoaded);
});
