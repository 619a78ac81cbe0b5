import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { BytegridError } from '../../../src-main/messages/errors';
import { fileError } from '../../../src-main/source/file-errors';
import { linux, needs } from '../../support/needs';
import { scratchFolder } from '../../support/scratch';

function failureToWrite(path: string) {
  return writeFile(path, 'x').catch((error) => fileError(error, 'out.csv', 'write').message);
}

test('a missing folder and a folder in the way are told apart', async () => {
  const folder = scratchFolder();
  expect(await failureToWrite(join(folder, 'gone', 'a'))).toBe('Cannot write "out.csv": its folder does not exist.');
  expect(await failureToWrite(folder)).toBe('Cannot write "out.csv": it is a folder, not a file.');
});

test('a full disk is called that', needs(linux('/dev/full')), async () => {
  expect(await failureToWrite('/dev/full')).toBe('Cannot write "out.csv": the disk is full.');
});

test('our own errors pass through, and an unknown one keeps its words', () => {
  const own = new BytegridError('changed', 'It changed.');
  expect(fileError(own, 'a', 'read')).toBe(own);
  expect(fileError(new Error('odd'), 'a', 'read')).toMatchObject({ kind: 'file', message: 'Cannot read "a": odd.' });
});
