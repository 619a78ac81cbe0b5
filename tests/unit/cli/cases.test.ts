import { expect, test } from 'vitest';
import cases from '../../support/cases.json';
import { sandbox } from '../../support/cli';
import { hex } from '../../support/read';
import tableCases from '../../support/table-cases.json';

test.each([...cases, ...tableCases])('$name', ({ layout, bytes, flags = [], csv, exit = 0, says = [] }) => {
  // A zone with an odd offset, which must change no time.
  const { file, run } = sandbox({ TZ: 'Asia/Kathmandu' });
  const result = run('export', file('data.bin', hex(bytes)), '--layout', file('layout.json', layout), ...flags);
  expect(result.status, result.stderr).toBe(exit);
  if (csv !== undefined) expect(result.stdout).toBe(csv);
  for (const words of says) expect(result.stderr).toContain(words);
});
