import { expect, test } from 'vitest';
import { csvSignsFor } from '../../../src-main/export/locale';

test.each([
  ['en-US', ',', '.'],
  ['ja', ',', '.'],
  ['de-DE', ';', ','],
  ['fr_FR.UTF-8@euro', ';', ','],
  ['pt-BR', ';', ','],
  ['es-MX', ',', '.'],
  ['de-CH', ';', '.'],
  ['C', ',', '.'],
  ['', ',', '.'],
])('the locale %j has the separator %j and the decimal sign %j', (locale, delimiter, decimal) => {
  expect(csvSignsFor(locale)).toEqual({ delimiter, decimal });
});
