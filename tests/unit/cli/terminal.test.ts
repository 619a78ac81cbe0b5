import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { CLI, sandbox } from '../../support/cli';
import { isWine, needs, optional, posix } from '../../support/needs';

const BYTES = '[["v","u8"]]';

test.each([
  ['a good export with a note', ['-l', '[["v","u16"]]', '-o', 'out.csv'], 0],
  ['a wrong call', ['--colums'], 2],
])('with standard error a closed pipe, %s keeps its exit status', async (_, flags, status) => {
  const { file, start } = sandbox();
  const child = start('export', file('in.bin', 'abc'), ...flags);
  child.stderr.destroy();
  expect(await once(child, 'close')).toEqual([status, null]);
});

test.each([
  ['a named pipe', 'pipe'],
  ['standard output by its name', '/dev/stdout'],
])('Ctrl+C ends an export to %s whose reader has stalled', needs(posix('named pipes')), async (_, target) => {
  const { file, folder, env } = sandbox();
  execFileSync('mkfifo', [file('pipe')]);
  const reader = await fs.promises.open(file('pipe'), 'r+');
  onTestFinished(() => reader.close());
  const args = [CLI, 'export', file('in.bin', Buffer.alloc(1e6)), '-l', BYTES, '-o', target];
  // Not the reader's own descriptor, which the child could then make non-blocking.
  const writer = fs.openSync(file('pipe'), 'w');
  const child = spawn(process.execPath, args, { cwd: folder, env, stdio: ['ignore', writer, 'inherit'] });
  fs.closeSync(writer);
  onTestFinished(() => void child.kill('SIGKILL'));
  // These bytes are past the header, so a slice is being written that the pipe has no room for.
  for (let i = 0; i < 3; i++) await reader.read(Buffer.alloc(1), 0, 1, null);
  child.kill('SIGINT');
  expect(await once(child, 'close')).toEqual([null, 'SIGINT']);
});

const showConsole = optional('show-console.exe, which is built for Wine', isWine);

test('a Windows console shows text that is not ASCII, also from threads', needs(showConsole), () => {
  const { file, folder, env } = sandbox();
  // Two records of a megabyte each are enough for threads.
  file('in.bin', Buffer.concat(['Grüße', 'мир'].map((text) => Buffer.concat([Buffer.from(text)], 2 ** 20))));
  file('layout.json', { size: 2 ** 20, record: [['é', 'char[8]']] });
  const shown = (flags) => {
    const command = `"${process.execPath}" "${CLI}" export in.bin -l layout.json ${flags}`;
    const screen = execFileSync('show-console', [command], {
      cwd: folder,
      env,
      windowsHide: true,
      encoding: 'utf16le',
    });
    return screen.trim().split(/\s+/);
  };
  expect([shown('--rows 0:1'), shown('')]).toEqual([
    ['é', 'Grüße'],
    ['é', 'Grüße', 'мир'],
  ]);
});

test('the examples in the help mean the same to cmd.exe, where single quotes quote nothing', () => {
  const { run } = sandbox();
  for (const command of ['export', 'info']) {
    const [, examples] = run(command, '--help').stdout.split('Examples:');
    expect(examples).toContain('--where "');
    expect(examples.replace(/"[^"\n]*"/g, '')).not.toMatch(/['<&]| > \d/);
  }
});
