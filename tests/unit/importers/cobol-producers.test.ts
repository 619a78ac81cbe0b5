/** Copybooks and data from other producers: published files, and records that GnuCOBOL writes. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { needs, shared } from '../../support/needs';
import { fuzzRuns, seeded } from '../../support/random';
import { run, scratchFolder, skipUnlessRuns } from '../c-import/toolchain';
import { importFile, importText, rowsOf } from './support';

const LOGS = fileURLToPath(new URL('../../../../shared/logs/cobol', import.meta.url));

async function readSample(name: string, settings = {}) {
  const bytes = readFileSync(join(LOGS, `${name}.dat`));
  return rowsOf(bytes, await importFile(join(LOGS, `${name}.cpy`), settings, bytes));
}

const linesOf = (file: string) => readFileSync(join(LOGS, file), 'utf8').trimEnd().split(/\r?\n/);

/** The values of a JSON object by their path. */
function leavesOf(value, path = ''): [string, string][] {
  if (typeof value !== 'object') return [[path, value]];
  const pathOf = (key) => (Array.isArray(value) ? `${path}[${key}]` : path ? `${path}.${key}` : key);
  return Object.entries(value).flatMap(([key, inner]) => leavesOf(inner, pathOf(key)));
}

describe('published files', needs(shared('logs/cobol')), () => {
  test.for([
    ['cobrix-odo-fixed', 10],
    ['cobrix-rdw-be', 1000],
    ['cobrix-types', 100],
  ] as const)('%s', async ([name, count]) => {
    // Where REDEFINES reads a binary number as text, Cobrix blanks the characters that are not ASCII.
    const rows = await readSample(name, name === 'cobrix-rdw-be' ? { encoding: 'cp037-ascii' } : {});
    expect(rows.length).toBe(count);
    const differences = linesOf(`${name}.expected.jsonl`).flatMap((line, i) => {
      // Numbers become texts first, since a double would lose their digits.
      const published = leavesOf(JSON.parse(line.replace(/(?<=":)(-?\d[\d.E-]*)(?=[,}])/g, '"$1"')));
      return published.flatMap(([path, value]) => {
        if (/^(File_Id|Record_|Seg_Id)/.test(path)) return [];
        const ours = rows[i][path.replaceAll('_', '-')];
        const isSame = /^FLOAT/.test(path)
          ? Math.fround(Number(ours)) === Math.fround(Number(value))
          : /^DOUBLE/.test(path) || /E-\d+$/.test(value)
            ? Number(ours) === Number(value)
            : ours === value;
        return isSame ? [] : [`${i} ${path} ${ours} ${value}`];
      });
    });
    expect(differences).toEqual([]);
  });

  test('aws-vb-odo', async () => {
    const rows = (await readSample('aws-vb-odo')).map((row) => Object.values(row).map((cell) => cell ?? ''));
    // The published numbers keep their leading zeros.
    const tidy = (cell: string, i: number) => (i > 0 && /^\d+$/.test(cell) ? String(Number(cell)) : cell);
    expect(rows).toEqual(linesOf('aws-vb-odo.expected.txt').map((line) => line.split('|').map(tidy)));
  });
});

const folder = scratchFolder();

test.for(['1-2-4-8', '2-4-8', '1-8'] as const)(
  'records written by GnuCOBOL with binary sizes %s',
  async (binarySize, context) => {
    skipUnlessRuns(context, 'cobc', ['--version']);
    const random = seeded(binarySize.length);
    const items = Array.from({ length: fuzzRuns(60) }, (_, i) => {
      const digits = (count: number) => Array.from({ length: count }, () => random.int(1, 9)).join('');
      const whole = digits(random.int(1, 12));
      const fraction = digits(random.pick([0, 0, 1, 4]));
      const isSigned = random.chance(0.6);
      const value = `${isSigned && random.chance(0.5) ? '-' : ''}${whole}${fraction && `.${fraction}`}`;
      const plain = `${isSigned ? 'S' : ''}9(${whole.length})${fraction && `V9(${fraction.length})`}`;
      const places = fraction && `.9(${fraction.length})`;
      const signs = isSigned
        ? ['SIGN LEADING', 'SIGN LEADING SEPARATE', 'SIGN TRAILING SEPARATE']
        : ['COMP-6', 'COMP-X'];
      // GnuCOBOL sizes COMP-5 by 1-2-4-8 whatever it is told.
      const usages = ['', 'COMP', 'COMP-3', ...(binarySize === '1-2-4-8' ? ['COMP SYNC', 'COMP-5'] : []), ...signs];
      const edited = [`-(13)9${places}`, `Z(13)9${places}+`, `$$$,$$$,$$$,$$$,$$9${places}CR`, `*(13)9${places}DB`];
      const clauses = random.chance(0.2) ? random.pick(edited) : `${plain} ${random.pick(usages)}`;
      return { entry: `05 N${i} PIC ${clauses}.`, move: `MOVE ${value} TO N${i}.`, value };
    });
    const copybook = `01 R.\n${items.map(({ entry }) => entry).join('\n')}\n05 F COMP-2.`;
    const source = `IDENTIFICATION DIVISION. PROGRAM-ID. P. DATA DIVISION. WORKING-STORAGE SECTION.
    ${copybook}\nPROCEDURE DIVISION.\n${items.map(({ move }) => move).join('\n')}
    MOVE -1.5 TO F. DISPLAY R WITH NO ADVANCING. STOP RUN.\n`;
    writeFileSync(join(folder, 'p.cob'), source);
    run('cobc', [
      '-x',
      '-free',
      `-fbinary-size=${binarySize.replace(/^1-8/, '1--8')}`,
      join(folder, 'p.cob'),
      '-o',
      join(folder, 'p'),
    ]);
    const bytes = Buffer.from(run(join(folder, 'p'), []), 'latin1');
    const [row] = rowsOf(bytes, await importText(copybook, { encoding: 'latin1', binarySize }));
    expect(items.map(({ entry }, i) => `${entry} ${row[`N${i}`]}`)).toEqual(
      items.map(({ entry, value }) => `${entry} ${value}`),
    );
    expect(row.F).toBe('-1.5');
  },
);
