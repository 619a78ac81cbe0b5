/** The examples in the docs are true. */
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import * as library from '../../../src-main/index';
import { FIELD_OPTIONS, LAYOUT_SETTINGS } from '../../../src-main/layout/settings';
import { sandbox } from '../../support/cli';
import { hex } from '../../support/read';

const root = fileURLToPath(new URL('../../..', import.meta.url));
const pages = ['README.md', ...readdirSync(join(root, 'docs')).map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith('.md'),
);
const textOf = (page) => readFileSync(join(root, page), 'utf8');
const blocksOf = (page) =>
  [...textOf(page).matchAll(/^```(\w*)\n(.*?)^```/gms)].map(([, kind, text]) => ({ kind, text }));

const layoutPages = ['docs/layouts.md', 'docs/types.md', 'docs/logs.md'];
/** An example is a block of JSON, then one of hex, one of CSV, and perhaps one of what standard error says. */
const layouts = layoutPages.flatMap(blocksOf).flatMap(({ kind, text }, i, blocks) => {
  const stderr = blocks[i + 3]?.kind === 'stderr' ? blocks[i + 3].text : '';
  return kind.startsWith('json') ? [{ layout: text, bytes: blocks[i + 1].text, csv: blocks[i + 2].text, stderr }] : [];
});

test.each(layouts)('layout example %#', ({ layout, bytes, csv, stderr }) => {
  const { file, run } = sandbox();
  const result = run('export', file('data.bin', hex(bytes)), '--layout', file('layout.json', layout));
  expect(result).toMatchObject({ status: 0, stdout: csv, stderr });
});

test('the layout reference has every key and option', () => {
  const names = [...Object.keys(FIELD_OPTIONS), ...Object.keys(LAYOUT_SETTINGS)];
  expect(names.filter((name) => !layoutPages.map(textOf).join().includes(`\`${name}\``))).toEqual([]);
});

/** A `console` block is commands after `$ `, run in a copy of resources/, each with its output if that is shown. */
test.each(pages.filter((page) => textOf(page).includes('```console')))('the commands in %s', (page) => {
  const { folder, shell } = sandbox();
  cpSync(join(root, 'resources'), folder, { recursive: true });
  const sessions = blocksOf(page).filter(({ kind }) => kind === 'console');
  for (const step of sessions.flatMap(({ text }) => text.split(/^\$ /m).slice(1))) {
    const [, command, output] = /^(.*)\n([^]*)$/.exec(step)!;
    const { status, stdout, stderr } = shell(`set -o pipefail; ${command}`);
    expect(status, `${command}\n${stderr}`).toBe(0);
    if (output) expect(stdout, command).toBe(output);
  }
});

/** A line `x; // => y` says that x equals y. */
test.each(blocksOf('docs/library.md').filter(({ kind }) => kind === 'ts'))('library example %#', ({ text }) => {
  const code = text
    .replace(/import (.*) from 'bytegrid'/, 'const $1 = library')
    .replace(/^(.*); \/\/ => (.*)$/gm, 'expect($1).toEqual($2);');
  expect(code).toContain('toEqual');
  // eslint-disable-next-line no-new-func -- It runs our own docs.
  new Function('library', 'expect', code)(library, expect);
});

test('links lead to pages and headings that exist', () => {
  const anchorsOf = (page) =>
    [...textOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = pages.flatMap((page) =>
    [...textOf(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].flatMap(([link, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return existsSync(join(root, target)) && (!anchor || anchorsOf(target).includes(anchor))
        ? []
        : [`${page}: ${link}`];
    }),
  );
  expect(broken).toEqual([]);
});
