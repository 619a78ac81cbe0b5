import { expect, test } from 'vitest';
import { sandbox } from '../../support/cli';
import { hex } from '../../support/read';

test('a copybook in UTF-16 is read with its flags', () => {
  const { file, run } = sandbox();
  file('sale.txt', Buffer.from('\ufeff01 SALE.\r\n  05 ITEM PIC XX.\r\n  05 N PIC 9 COMP.\r\n', 'utf16le'));
  file('sale.dat', hex('000b0000 00070000 c48007'));
  const flags = ['--recfm', 'VB', '--encoding', 'cp866', '--binary-size', '1-8'];
  expect(run('export', 'sale.dat', '--layout', 'sale.txt', ...flags)).toMatchObject({
    status: 0,
    stdout: 'ITEM,N\n─А,7\n',
    stderr: '',
  });
  expect(run('layouts', 'structs', 'sale.txt', 'sa').stdout).toBe('SALE\n');
});

test('a saved layout wins over a format of the same name, which takes no flags of a copybook', () => {
  const { file, run } = sandbox();
  file('two.bin', hex('01 02'));
  const refused = run('export', 'two.bin', '--layout', '>H', '--recfm', 'v');
  expect([refused.status, refused.stderr]).toEqual([2, expect.stringContaining('only go with a COBOL copybook')]);
  run('layouts', 'save', '<BB', '--name', '>H');
  expect(run('export', 'two.bin', '--layout', '>H').stdout).toBe('f0,f1\n1,2\n');
});
