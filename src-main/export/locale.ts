import type { ExportOptions } from './options';

/** Spreadsheets there have a decimal point, but part their lists with a semicolon all the same. */
const SEMICOLON_REGIONS = ['CH', 'LI'];

/** The separator and decimal sign that a spreadsheet expects of CSV in a locale, such as `de-DE` or `de_DE.UTF-8`. */
export function csvSignsFor(locale: string): Required<Pick<ExportOptions, 'delimiter' | 'decimal'>> {
  try {
    const tag = new Intl.Locale(locale.replace(/[.@].*/, '').replaceAll('_', '-'));
    const hasComma = new Intl.NumberFormat([tag, 'en']).formatToParts(0.5).some(({ value }) => value === ',');
    const hasSemicolon = hasComma || SEMICOLON_REGIONS.includes(tag.region ?? '');
    return { delimiter: hasSemicolon ? ';' : ',', decimal: hasComma ? ',' : '.' };
  } catch {
    // The locale "C", for one, is no language tag.
    return { delimiter: ',', decimal: '.' };
  }
}
