import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { BytegridError } from '../../../src-main/messages/errors';
import { memorySource } from '../../../src-main/source/source';
import { lastBackup } from '../../../src-main/store/backups';
import { Database } from '../../../src-main/store/database';
import { hasStore } from '../../../src-main/store/data-folder';
import { Store } from '../../../src-main/store/store';
import { MIGRATIONS } from '../../../src-main/store/schema';
import { connect } from '../../../src-main/store/sqlite';
import { sandbox } from '../../support/cli';
import { scratchFolder } from '../../support/scratch';
import { layoutOf, names, openStore } from './support';

function storeWith(...layouts: string[]) {
  const folder = scratchFolder();
  const store = Store.open(folder);
  for (const name of layouts) store.layouts.put(name, layoutOf(name));
  store.close();
  return { folder, path: join(folder, 'library.db') };
}

function execute(path: string, sql: string) {
  connect(path).exec(sql).close();
}

function versionOne() {
  const folder = scratchFolder();
  execute(join(folder, 'library.db'), readFileSync(join(import.meta.dirname, 'version-1.sql'), 'utf8'));
  return folder;
}

const overwrite = (from: number, to?: number) => (path: string) =>
  writeFileSync(path, readFileSync(path).fill(0x5a, from, to));

describe('a damaged database', () => {
  test.each([
    ['header overwritten', overwrite(0, 100)],
    ['schema overwritten', overwrite(100, 4096)],
    ['one page overwritten', overwrite(4096, 8192)],
    ['cut short', (path: string) => truncateSync(path, 6000)],
    ['emptied', (path: string) => truncateSync(path, 0)],
    ['left with no tables', (path: string) => (rmSync(path), execute(path, 'PRAGMA journal_mode = WAL'))],
    ['replaced by another database', (path: string) => (rmSync(path), execute(path, 'CREATE TABLE t (x)'))],
  ])('%s: is set aside whole, and its backup comes back beside later work', (_, damage) => {
    const { folder, path } = storeWith('A', 'B');
    damage(path);
    const damaged = readFileSync(path);

    const first = openStore(folder);
    expect(first.damage!.message).toContain(first.damage!.folder);
    expect(readFileSync(join(first.damage!.folder, 'library.db')).equals(damaged)).toBe(true);
    expect(first.layouts.list()).toEqual([]);
    first.layouts.put('B', layoutOf('later'));
    first.close();

    const second = openStore(folder);
    expect(names(second.restoreBackup())).toEqual(['A', 'B 2']);
    expect(second.layouts.list().map(({ id }) => second.layouts.load(id).record[0][0])).toEqual(['A', 'later', 'B']);
    expect(second.damage).toBeNull();
  });

  test('is noticed by the command line when its file is gone', () => {
    const { run, home, file } = sandbox();
    run('layouts', 'save', file('A.json', layoutOf('a')));
    rmSync(join(home, 'library.db'));
    expect(run('layouts', 'list').stderr).toContain('bytegrid layouts restore-backup');
    run('layouts', 'restore-backup');
    expect(run('layouts', 'list').stdout).toBe('A\n');
  });

  test('is offered an older backup when the last one is damaged too', () => {
    const { folder, path } = storeWith('A');
    writeFileSync(join(folder, 'backups', 'library-9999-01-01.db'), 'not a database, though it is long enough');
    overwrite(0)(path);
    expect(names(openStore(folder).restoreBackup())).toEqual(['A']);
  });

  test('says so when there is no backup, until that is dismissed', () => {
    const { folder, path } = storeWith();
    overwrite(0)(path);
    const store = openStore(folder);
    const aside = store.damage!.folder;
    expect(store.damage).toMatchObject({ backup: null, message: expect.stringContaining('no backup') });
    expect(() => store.restoreBackup()).toThrow('There is no backup');
    store.dismissDamage();
    expect(openStore(folder).damage).toBeNull();
    expect(existsSync(join(aside, 'library.db'))).toBe(true);
  });

  test('loses no save when the damage comes while two connections are open', () => {
    const { folder, path } = storeWith('A');
    const [one, two] = [openStore(folder), openStore(folder)];
    const { id } = one.layouts.named('A');
    overwrite(4096)(path);
    if (process.platform === 'win32') {
      expect(() => two.layouts.put('B', layoutOf('b'))).toThrow(
        'cannot be set aside while another program has it open',
      );
      expect(readdirSync(folder).filter((name) => name.startsWith('damaged'))).toEqual([]);
      one.close();
    }
    two.layouts.put('B', layoutOf('b'));
    one.layouts.save(id, 'A', layoutOf('edited'));

    const store = openStore(folder);
    store.restoreBackup();
    expect(names(store.layouts.list())).toEqual(['A', 'B']);
    expect(store.layouts.revisions(id).map(({ layout }) => layout.record[0][0])).toEqual(['edited', 'A']);
  });
});

describe('backups', () => {
  afterEach(() => void vi.useRealTimers());

  test('are kept for the last ten days on which a layout changed', () => {
    const folder = scratchFolder();
    mkdirSync(join(folder, 'backups'));
    const store = openStore(folder);
    for (let day = 10; day < 25; day++) writeFileSync(join(folder, 'backups', `library-2001-01-${day}.db`), '');
    store.layouts.put('A', layoutOf('a'));
    store.close();
    const kept = readdirSync(join(folder, 'backups')).sort();
    expect([kept.length, kept[0]]).toEqual([10, 'library-2001-01-16.db']);
  });

  test('are taken while the database stays open', () => {
    vi.useFakeTimers();
    const folder = scratchFolder();
    openStore(folder).layouts.put('A', layoutOf('a'));
    vi.runAllTimers();
    const [backup] = readdirSync(join(folder, 'backups'));
    expect(names(openStore().restoreBackup(join(folder, 'backups', backup)))).toEqual(['A']);
  });

  test('leave the last saved of the layouts that fit a file as the one that it gets', () => {
    vi.useFakeTimers();
    const folder = scratchFolder();
    const [source, store] = [openStore(folder), openStore()];
    const fitting = layoutOf('a', { match: { extension: 'log' } });
    // In one millisecond, so that only the order of their saves tells them apart.
    for (let n = 1; n <= 20; n++) source.layouts.put(`Old ${n}`, fitting);
    vi.runAllTimers();
    const backup = lastBackup(folder)!;
    const appliedAfterRestoring = (to: Store) => {
      to.restoreBackup(backup);
      return to.layoutFor('a.log', memorySource(new Uint8Array()))?.saved.name;
    };
    expect(appliedAfterRestoring(openStore())).toBe('Old 20');
    store.layouts.put('New', fitting);
    expect(appliedAfterRestoring(store)).toBe('New');
  });

  test('change nothing when restored twice, and refuse a file that is not one', () => {
    const { folder } = storeWith('A');
    const store = openStore(folder);
    expect(store.restoreBackup()).toEqual([]);
    expect(store.layouts.revisions(store.layouts.named('A').id)).toHaveLength(1);
    expect(() => store.restoreBackup(import.meta.filename)).toThrow('cannot be read: the file is damaged');
    expect(() => store.restoreBackup(join(folder, 'none'))).toThrow('no such file');
  });
});

describe('versions', () => {
  test('a database of version 1 still reads', () => {
    const store = openStore(versionOne());
    expect(store.damage).toBeNull();
    expect(store.layouts.list()).toEqual([{ id: 4000000000000001, name: 'Ticks', savedAt: 1700000002000 }]);
    expect(store.layouts.revisions(4000000000000001).map(({ layout }) => layout.record[0][1])).toEqual(['f64', 'f32']);
    expect(names(store.layouts.deleted())).toEqual(['Gone']);
    expect(store.layoutFor('a.tick', memorySource(new Uint8Array()))?.saved.name).toBe('Ticks');
    expect(store.recent.list()).toMatchObject([{ name: 'monday.tick', layoutName: 'Ticks' }]);
    expect(store.recent.recall('/data/monday.tick')).toMatchObject({ draft: { edited: true }, place: { top: 5e9 } });
    expect(store.settings.get('window')).toMatchObject({ width: 1200 });
  });

  test('a migration takes a backup first', () => {
    const folder = versionOne();
    const database = new Database(folder, [...MIGRATIONS, `UPDATE layouts SET name = upper(name)`]);
    expect(database.read((db) => db.prepare('SELECT name FROM layouts').pluck().all())).toContain('TICKS');
    database.close();
    expect(names(openStore().restoreBackup(join(folder, 'backups', 'version-1.db')))).toEqual(['Ticks']);
  });

  test('a migration that fails halfway changes nothing', () => {
    const folder = versionOne();
    expect(() => new Database(folder, [...MIGRATIONS, 'DELETE FROM revisions', 'NOT SQL'])).toThrow(BytegridError);
    expect(openStore(folder).layouts.revisions(77)).toHaveLength(1);
  });

  test('a database from a newer version is left untouched', () => {
    const { folder, path } = storeWith('A');
    execute(path, 'PRAGMA user_version = 99');
    const before = readFileSync(path);
    expect(() => Store.open(folder)).toThrow('newer version of Bytegrid');
    expect(readFileSync(path).equals(before)).toBe(true);
    expect(readdirSync(folder).filter((name) => name.startsWith('damaged'))).toEqual([]);
  });

  test('a database that a newer version takes over while we run is not written to', () => {
    const { folder, path } = storeWith();
    const store = openStore(folder);
    execute(path, 'PRAGMA user_version = 99');
    expect(() => store.layouts.put('A', layoutOf('a'))).toThrow('newer version of Bytegrid');
  });
});

test('a data folder that cannot be made gets a plain message', () => {
  const file = join(scratchFolder(), 'file');
  writeFileSync(file, '');
  expect(hasStore(file)).toBe(false);
  expect(() => Store.open(file)).toThrow(`in ${file} cannot be reached: a file is in the place of the folder.`);
});
