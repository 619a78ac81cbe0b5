import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { parseLaunch, switchesOf } from '../../../src-main/app/arguments';

const here = (name: string) => resolve('/cwd', name);
const packaged = (...args: string[]) => parseLaunch(['bytegrid', ...args], '/cwd', false);

test('the packaged app takes bare files from the desktop, as paths or URLs', () => {
  const url = pathToFileURL(here('é b.bin')).href;
  expect(packaged('a.bin', url, '')).toEqual({ files: [here('a.bin'), here('é b.bin')], layout: null });
});

test("unpackaged, the app's folder and Chromium's switches are not files", () => {
  const argv = ['electron', '--inspect=0', '/app', '--no-sandbox', 'a.bin', '-psn_0_1'];
  expect(parseLaunch(argv, '/cwd', true).files).toEqual([here('a.bin')]);
});

test.each([
  [['--layout', 'Rig 7', 'a.bin'], { name: 'Rig 7', path: here('Rig 7') }],
  [['a.bin', '--layout=x=y.json'], { name: 'x=y.json', path: here('x=y.json') }],
  [['--layout-json', '[["a",\n"u8"]]', 'a.bin'], { json: '[["a",\n"u8"]]' }],
  [['--layout-json=[["a",\n"u8"]]', 'a.bin'], { json: '[["a",\n"u8"]]' }],
])('%j gives a layout', (args, layout) => {
  expect(packaged(...args)).toEqual({ files: [here('a.bin')], layout });
});

test('after two dashes everything is a file', () => {
  expect(packaged('--', '-a.bin', '--layout')).toEqual({ files: [here('-a.bin'), here('--layout')], layout: null });
});

test("Chromium's switches are told from ours and from files", () => {
  const argv = ['bytegrid', '--no-sandbox', 'a.bin', '--layout-json=[]', '--layout', 'x', '--lang=de', '--', '-b.bin'];
  expect(switchesOf(argv)).toEqual(['--no-sandbox', '--lang=de']);
});

test.each([[['a.bin', '--table', 'imu']], [['--table=imu', 'a.bin']]])('%j names a table', (args) => {
  expect(packaged(...args)).toEqual({ files: [here('a.bin')], layout: null, table: 'imu' });
  expect(switchesOf(['bytegrid', ...args])).toEqual([]);
});
