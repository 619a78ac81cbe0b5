import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { watchFile } from '../../../src-main/source/watch';
import { needs, posix } from '../../support/needs';
import { scratchFolder } from '../../support/scratch';
import { scratchFile } from './files';

/** Keeps what the file held at the latest touch, as a window would. */
function follow(path: string) {
  let seen: string | undefined;
  const stop = watchFile(path, () => (seen = fs.existsSync(path) ? fs.readFileSync(path, 'utf8') : 'missing'));
  onTestFinished(stop);
  return { stop, sees: (text: string) => expect.poll(() => seen, { timeout: 60_000, interval: 10 }).toBe(text) };
}

test('follows a file through growth, replacement, deletion and return', async () => {
  const path = scratchFile('a');
  const { sees } = follow(path);
  await sees('a');
  fs.appendFileSync(path, 'b');
  await sees('ab');
  fs.writeFileSync(`${path}.new`, 'cd');
  fs.renameSync(`${path}.new`, path);
  await sees('cd');
  fs.rmSync(path);
  await sees('missing');
  fs.writeFileSync(path, 'e');
  await sees('e');
  fs.appendFileSync(path, 'f');
  await sees('ef');
});

test('follows a file whose folder is deleted and made again', async () => {
  const path = scratchFile('a');
  const { sees } = follow(path);
  await sees('a');
  fs.rmSync(dirname(path), { recursive: true });
  await sees('missing');
  fs.mkdirSync(dirname(path));
  fs.writeFileSync(path, 'b');
  await sees('b');
});

test('follows a link to its file, and on to the next one', needs(posix('symbolic links')), async () => {
  const [first, link] = [scratchFile('a'), join(scratchFolder(), 'latest')];
  fs.symlinkSync(first, link);
  const { sees } = follow(link);
  await sees('a');
  fs.appendFileSync(first, 'b');
  await sees('ab');
  fs.rmSync(link);
  fs.symlinkSync(scratchFile('c'), link);
  await sees('c');
});

test('a stopped watch is silent', async () => {
  const path = scratchFile('a');
  const onTouch = vi.fn();
  watchFile(path, onTouch)();
  const { sees } = follow(path);
  await sees('a');
  fs.appendFileSync(path, 'b');
  await sees('ab');
  expect(onTouch).not.toHaveBeenCalled();
});
