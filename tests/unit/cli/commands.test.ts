import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { sandbox } from '../../support/cli';
import { linux, needs, posix } from '../../support/needs';
import { hex } from '../../support/read';

const LAYOUT = {
  name: 'Orders',
  record: [
    ['id', 'u64'],
    ['side', 'u8', { enum: { 1: 'BUY', 2: 'SELL' } }],
    [
      'at',
      [
        ['x', 'i8'],
        ['y', 'i8'],
      ],
    ],
    ['price, net', 'f32'],
  ],
};
const PRICES = [2.5, NaN, 0.5, 2.5, 4.5];

function orders(extraEnv = {}) {
  const box = sandbox(extraEnv);
  const bytes = Buffer.alloc(PRICES.length * 15);
  PRICES.forEach((price, i) => {
    bytes.writeBigUInt64LE(2n ** 63n + BigInt(i), i * 15);
    bytes.set([1 + (i % 2), i, -i], i * 15 + 8);
    bytes.writeFloatLE(price, i * 15 + 11);
  });
  box.file('orders.bin', bytes);
  box.file('orders.json', LAYOUT);
  return {
    ...box,
    bytes,
    on: (command, ...flags) => box.run(command, 'orders.bin', '--layout', 'orders.json', ...flags),
  };
}

describe('export', () => {
  test.each([
    [['--columns', 'at,side', '--rows', '1:3'], 'at.x,at.y,side\n1,-1,SELL\n2,-2,BUY\n'],
    [['--columns', '`price, net`, at.x', '--rows', '4:'], '"price, net",at.x\n4.5,4\n'],
    [['--columns', 'at.x', '--sort', 'price, net:desc'], 'at.x\n4\n0\n3\n2\n1\n'],
    [['--columns', 'at.x', '--sort', 'price, net', '--where', 'side = "BUY"', '--rows', ':2'], 'at.x\n2\n0\n'],
    [['--columns', 'side,at.y', '--raw', '--delimiter', 'tab', '--count', '2'], 'side\tat.y\n1\t0\n2\t-1\n'],
    [['--columns', 'id', '--start', '0x3c', '--endian', 'BE'], `id\n${0x0400000000000080n}\n`],
    [['--columns', 'id', '--rows', '9:12'], 'id\n'],
    [['--columns', 'id,side', '--rows', '0:1', '--format', 'jsonl'], '{"id":9223372036854775808,"side":"BUY"}\n'],
  ])('%j', (flags, stdout) => {
    expect(orders().on('export', ...flags)).toMatchObject({ status: 0, stdout });
  });

  test.each(['map', 'read'])('a file large enough for threads, by %s, fixed and varying', (io) => {
    const { file, run } = sandbox({ BYTEGRID_IO: io });
    const values = Uint32Array.from({ length: 800_000 }, (_, i) => i * 256);
    file('data.bin', values);
    const rows = Array.from(values, (_, i) => `${i}\n`);
    for (const gap of ['pad[0]', 'pad[n]']) {
      const layout = JSON.stringify([
        ['n', 'u8', { hidden: true }],
        ['gap', gap],
        ['v', 'u24'],
      ]);
      expect(run('export', 'data.bin', '--layout', layout, '-o', 'out.csv')).toMatchObject({ status: 0, stderr: '' });
      expect(readFileSync(file('out.csv'), 'utf8') === `v\n${rows.join('')}`).toBe(true);
      const { stdout } = run(
        'export',
        'data.bin',
        '--layout',
        layout,
        '--where',
        'v % 200000 == 7',
        '--sort',
        'v:desc',
      );
      expect(stdout).toBe('v\n600007\n400007\n200007\n7\n');
    }
  });

  test('with --strict, leftover bytes leave an earlier file as it was', () => {
    const { on, file, bytes } = orders();
    file('orders.bin', bytes.subarray(0, 20));
    const result = on('export', '--strict', '-o', file('out.csv', 'earlier'));
    expect([result.status, readFileSync(file('out.csv'), 'utf8')]).toEqual([1, 'earlier']);
    expect(result.stderr).toMatch(/5 bytes are left over. Record 1 at offset 15 .*\n.*was not written/);
  });

  test('--strict sees a damaged record in every command, whichever rows it reads', () => {
    const { file, run } = sandbox();
    const input = [file('a.bin', hex('01 41 09 42')), '-l', '{"size": 2, "record": [["n", "u8"], ["t", "char[n]"]]}'];
    for (const command of [
      ['export'],
      ['export', '--rows', ':1'],
      ['export', '--where', 'n == 1'],
      ['info'],
      ['stats'],
    ]) {
      const { status, stderr } = run(...command, ...input, '--strict');
      expect([status, stderr]).toEqual([1, expect.stringContaining('Record 1 at offset 2 (0x2) is damaged')]);
    }
  });

  test('a C header gives the layout, for the ABI asked for', () => {
    const { file, run } = sandbox();
    file('log.h', 'struct other { int a; };\nstruct entry { char tag; long value; };\n');
    file('log.bin', hex('41 000000 02000000 42 000000 03000000'));
    const info = (abi) =>
      JSON.parse(run('info', 'log.bin', '-l', 'log.h', '--struct', 'entry', '--abi', abi, '--json').stdout);
    expect([info('sysv64').recordSize, info('msvc64').recordSize]).toEqual([16, 8]);
  });
});

describe('info and stats', () => {
  test('info gives the shape and what is left over', () => {
    const { on, file, bytes } = orders();
    file('orders.bin', bytes.subarray(0, 70));
    expect(JSON.parse(on('info', '--json').stdout)).toMatchObject({
      ...{ records: 4, start: 0, recordSize: 15, leftover: 10 },
      columns: [
        { name: 'id', type: 'u64', offset: 0 },
        { name: 'side', type: 'u8', offset: 8 },
        { name: 'at.x', type: 'i8', offset: 9 },
        { name: 'at.y', type: 'i8', offset: 10 },
        { name: 'price, net', type: 'f32', offset: 11 },
      ],
    });
    expect(on('info', '--where', 'side == "SELL"').stdout).toMatch(/Records +2 of 4\n/);
    expect(on('info', '--strict').status).toBe(1);
  });

  test('info on records of varying length', () => {
    const { file, run } = sandbox();
    const { stdout } = run('info', file('words.bin', 'a\0bc\0d'), '--layout', '[["word", "cstring"]]', '--json');
    expect(JSON.parse(stdout)).toMatchObject({ records: 2, recordSize: null, leftover: 1 });
  });

  test('stats gives 64-bit extremes as strings, and the deviation of a sample', () => {
    const { columns } = JSON.parse(orders().on('stats', '--json').stdout);
    expect(columns[0]).toMatchObject({ name: 'id', count: 5, min: '9223372036854775808', max: '9223372036854775812' });
    expect(columns[0].stddev).toBeCloseTo(Math.sqrt(2.5), 9);
    expect(columns.at(-1)).toMatchObject({ count: 4, nan: 1, min: 0.5, max: 4.5, mean: 2.5 });
    expect(columns.at(-1).stddev).toBeCloseTo(Math.sqrt(8 / 3), 9);
    expect(orders().on('stats', '--where', 'at.x > 2', '--columns', 'at.y').stdout).toMatch(/at.y +2 +-4 +-3 +-3.5 /);
  });

  test('a guess is a layout that the other commands take', () => {
    const { file, run } = sandbox();
    file(
      'log.bin',
      Uint32Array.from({ length: 6000 }, (_, i) => [i / 3, 0xcafe, Math.imul(i, 2654435761) >>> 20][i % 3]),
    );
    file('guess.json', run('guess', 'log.bin').stdout);
    expect(JSON.parse(run('info', 'log.bin', '--layout', 'guess.json', '--json').stdout).recordSize).toBe(12);
  });
});

describe('layouts', () => {
  test('save, list, show, use, delete and undelete', () => {
    const { run, on, home } = orders();
    expect([run('layouts', 'list').stdout, readdirSync(home)]).toEqual(['', []]);
    run('layouts', 'save', 'orders.json');
    run('layouts', 'save', 'orders.json', '--name', "Bob's; DROP TABLE layouts");
    expect(run('layouts', 'list').stdout).toBe("Bob's; DROP TABLE layouts\nOrders\n");
    expect(JSON.parse(run('layouts', 'show', 'Orders').stdout)).toEqual({ format: 1, ...LAYOUT });
    expect(run('export', 'orders.bin', '--layout', 'Orders').stdout).toBe(on('export').stdout);
    expect(run('layouts', 'delete', 'Orders').status).toBe(0);
    expect(run('layouts', 'show', 'Orders').status).toBe(2);
    run('layouts', 'undelete', 'Orders');
    expect(run('export', 'orders.bin', '--layout', 'Ordres').stderr).toContain('Did you mean "Orders"?');
  });

  test('one that names an extension applies itself', () => {
    const { run, file } = orders();
    run('layouts', 'save', file('auto.json', { ...LAYOUT, match: { extension: 'bin' } }));
    expect(JSON.parse(run('info', 'orders.bin', '--json').stdout)).toMatchObject({ records: 5, layout: 'Orders' });
  });

  test('a damaged library is set aside, and its backup restored', () => {
    const { run, home } = orders();
    run('layouts', 'save', 'orders.json');
    writeFileSync(join(home, 'library.db'), 'not a database'.repeat(100));
    expect(run('layouts', 'list').stderr).toContain('bytegrid layouts restore-backup');
    run('layouts', 'restore-backup');
    expect(run('layouts', 'list')).toMatchObject({ stdout: 'Orders\n', stderr: '' });
  });
});

describe('bad input', () => {
  test.each([
    [['--columns', 'sied'], '--columns: There is no column "sied". Did you mean "side"?'],
    [['--sort', 'nope:desc'], '--sort: There is no column "nope"'],
    [['--where', 'id > > 1'], '  id > > 1\n       ^\n'],
    [['--rows', '5'], '--rows takes FROM:TO'],
    [['--rows', '5:2'], 'ends before it starts'],
    [['--start', '-1'], '-1'],
    [['--endian', 'middle'], '--endian: "middle" is not one of little, big, cdab or badc'],
    [['--format', 'xml'], 'csv, jsonl, parquet'],
    [['--format', 'jsonl', '--excel'], '--excel is for CSV'],
    [['--delimiter', '::'], 'one character'],
    [['--abi', 'arm32'], 'go with a C file'],
    [['--colums', 'id'], 'Did you mean --columns?'],
    [['--layout', 'missing.json'], 'no layout file or saved layout called "missing.json"'],
  ])('%j is a wrong call', (flags, words) => {
    expect(orders().on('export', ...flags)).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(words),
    });
  });

  test('a wrong layout is shown at its line', () => {
    const { on, file } = orders();
    file('orders.json', '[\n  ["id", "u64"],\n  ["price", "flaot"]\n]');
    expect(on('export').stderr).toBe(
      'bytegrid: orders.json, line 3, column 13: Field "price": Unknown type "flaot". Did you mean f32?\n' +
        '    ["price", "flaot"]\n              ^^^^^^^\n',
    );
  });

  test('a file that is missing, a folder, empty or of no known format', () => {
    const { run, file } = orders();
    mkdirSync(file('folder'));
    file('empty.bin', '');
    const outcome = (...args) => ((result) => `${result.status} ${result.stderr}`)(run(...args));
    expect(outcome('info', 'gone.bin')).toBe('1 bytegrid: Cannot read "gone.bin": there is no such file.\n');
    expect(outcome('open', 'folder')).toMatch(/^1 .*it is a folder/);
    expect(outcome('export', 'empty.bin', '-l', 'orders.json')).toBe('0 bytegrid: The file is empty.\n');
    expect(outcome('export', 'orders.bin')).toMatch(/^2 .*--layout.*bytegrid guess/);
    expect(outcome('exprot', 'orders.bin')).toMatch(/^2 .*Did you mean "export"/);
  });

  test('a pipe or a device is refused at once', needs(posix('named pipes and /dev/zero')), () => {
    const { shell } = orders();
    expect(shell('mkfifo pipe; bytegrid export pipe -l orders.json').stderr).toContain('it is a pipe');
    expect(shell('mkfifo pipe2; bytegrid export orders.bin -l pipe2').stderr).toContain('it is a pipe');
    expect(shell('bytegrid info /dev/zero -l orders.json').stderr).toContain('it is a device');
  });

  test('a file without permission', needs(linux('setpriv')), () => {
    const { shell, file } = orders();
    chmodSync(file('orders.bin'), 0);
    // Root may read anything, unless it gives that up.
    const asUser = process.getuid!() === 0 ? 'setpriv --bounding-set=-dac_override,-dac_read_search' : '';
    const result = shell(`export -f bytegrid; ${asUser} bash -c 'bytegrid info orders.bin' "$0"`);
    expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining('you do not have permission') });
  });

  test('names with spaces, accents and a leading dash', () => {
    const { run, file, bytes } = orders();
    file('-é 測.bin', bytes);
    expect(run('export', '-l', 'orders.json', '--output=-ü t.csv', '--', '-é 測.bin').status).toBe(0);
    expect(existsSync(file('-ü t.csv'))).toBe(true);
  });

  test("a stranger's names cannot command the terminal", () => {
    const { run, file } = sandbox();
    const { stdout } = run('info', file('a.bin', 'x'), '-l', file('a.json', [['\x1b[2Jname', 'u8']]));
    expect(stdout).toContain('\\x1b[2Jname');
  });
});

test('every command has help with examples', () => {
  const { run } = sandbox();
  for (const command of [[], ['open'], ['export'], ['info'], ['stats'], ['guess'], ['layouts']]) {
    expect(run(...command, '--help')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('Examples:\n  bytegrid'),
    });
  }
});

test('a terminal gets a progress bar, and a pipe none', needs(linux("util-linux's script")), () => {
  const { shell, file } = sandbox({ TERM: 'xterm' });
  file('data.bin', Buffer.alloc(4e6));
  // From its first row on, the export waits for this reader, whose pause makes it last long enough for a bar.
  const command = `bytegrid export data.bin -l '[["v", "u8"]]' | (read; read; sleep 0.4; cat >/dev/null)`;
  file('run.sh', command.replace('bytegrid', `"${process.execPath}" "$CLI"`));
  expect(shell('script -qec "bash run.sh" /dev/null').stdout).toMatch(/Exporting [█░]+ \d+% · \d+ s left/);
  expect(shell(command).stderr).toBe('');
});
