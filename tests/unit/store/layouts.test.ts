import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import type { Layout } from '../../../src-main/layout/format';
import { memorySource } from '../../../src-main/source/source';
import { connect } from '../../../src-main/store/sqlite';
import { scratchFolder } from '../../support/scratch';
import { layoutOf, names, openStore } from './support';

describe('saved layouts', () => {
  test('are stored as descriptor tuples in a WAL database, and are there after a restart', () => {
    const folder = scratchFolder();
    const layout: Layout = { format: 1, endian: 'big', record: [['pos', [['x', 'f32', { unit: 'µm' }]]]] };
    const first = openStore(folder);
    const { id } = first.layouts.save(null, ' Rig ', layout);
    first.close();

    expect(openStore(folder).layouts.load(id)).toEqual({ ...layout, name: 'Rig' });
    const db = connect(join(folder, 'library.db'));
    expect(db.pragma('journal_mode', { simple: true })).toBe('wal');
    expect(db.prepare(`SELECT layout -> '$.record' FROM revisions`).pluck().all()).toEqual([
      '[["pos",[["x","f32",{"unit":"µm"}]]]]',
    ]);
    db.close();
  });

  test('keep every revision, newest first, under the current name', () => {
    const { layouts } = openStore();
    const { id } = layouts.save(null, 'Old', layoutOf('a'));
    layouts.save(id, 'Old', layoutOf('b'));
    expect(layouts.put('Old', layoutOf('c')).id).toBe(id);
    layouts.rename(id, 'New');
    expect(layouts.revisions(id).map((revision) => revision.layout)).toEqual(
      ['c', 'b', 'a'].map((field) => layoutOf(field, { name: 'New' })),
    );
    expect(layouts.load(id)).toEqual(layoutOf('c', { name: 'New' }));
  });

  test('refuse a name that is taken or empty, and change nothing', () => {
    const { layouts } = openStore();
    const a = layouts.save(null, 'Café', layoutOf('a'));
    const b = layouts.save(null, 'B', layoutOf('b'));
    expect(() => layouts.save(null, 'Cafe\u0301', layoutOf('x'))).toThrow('already a saved layout called "Café"');
    expect(() => layouts.save(b.id, 'Café', layoutOf('x'))).toThrow('already');
    expect(() => layouts.rename(b.id, 'Café')).toThrow('already');
    expect(() => layouts.put(' \n', layoutOf('x'))).toThrow('needs a name');
    expect(layouts.list()).toEqual([b, a]);
    expect(layouts.revisions(b.id)).toHaveLength(1);
  });

  test('treat a name as text', () => {
    const { layouts } = openStore();
    const name = `'); DROP TABLE layouts; -- <b>%_`;
    layouts.put(name, layoutOf('a'));
    expect(layouts.named(name).name).toBe(name);
    expect(layouts.find('%')).toBeNull();
  });

  test('are found in any letter case unless that is ambiguous', () => {
    const { layouts } = openStore();
    const upper = layouts.put('Ticks', layoutOf('a'));
    expect(layouts.find('TICKS')).toEqual(upper);
    const lower = layouts.put('ticks', layoutOf('b'));
    expect([layouts.find('Ticks'), layouts.find('ticks'), layouts.find('TICKS')]).toEqual([upper, lower, null]);
    expect(() => layouts.named('Tikcs')).toThrow('There is no saved layout called "Tikcs". Did you mean "Ticks"?');
  });

  test('duplicate under a free name', () => {
    const { layouts } = openStore();
    const { id } = layouts.put('A', layoutOf('a'));
    expect(names([layouts.duplicate(id), layouts.duplicate(id)])).toEqual(['A copy', 'A copy 2']);
    expect(layouts.load(layouts.named('A copy').id)).toEqual(layoutOf('a', { name: 'A copy' }));
  });

  test('come back from a delete with their revisions, also when the name was reused', () => {
    const { layouts } = openStore();
    const { id } = layouts.put('A', layoutOf('one'));
    layouts.put('A', layoutOf('two'));
    layouts.delete(id);
    expect([layouts.list(), layouts.get(id), names(layouts.deleted())]).toEqual([[], null, ['A']]);
    layouts.put('A', layoutOf('other'));
    expect(layouts.undelete(id).name).toBe('A 2');
    expect(layouts.revisions(id)).toHaveLength(2);
    expect(layouts.deleted()).toEqual([]);
  });

  test('hold a save to a layout that someone else has just deleted', () => {
    const folder = scratchFolder();
    const { layouts } = openStore(folder);
    const { id } = layouts.put('A', layoutOf('one'));
    openStore(folder).layouts.delete(id);
    layouts.save(id, 'A', layoutOf('two'));
    expect(layouts.load(layouts.named('A').id).record).toEqual([['two', 'u32']]);
  });
});

describe('a layout that applies itself', () => {
  test.each([
    ['/x/a.TLM', '0000', 'extension'],
    ['/x/a.raw.tlm', '0000', 'long extension'],
    ['/x/a.bin', 'cafe00', 'bytes'],
    ['/x/a.raw.tlm', 'cafe00', 'both'],
    ['/x/a.tlm', 'cafeba', 'more bytes'],
    ['/x/a.bin', 'ca', undefined],
    ['/x.tlm/atlm', '', undefined],
  ])('%s starting with %s gets %s', (path, hex, expected) => {
    const store = openStore();
    const matches = {
      'more bytes': { magic: 'cafeba' },
      both: { extension: 'tlm', magic: 'cafe' },
      bytes: { magic: 'cafe' },
      'long extension': { extension: 'raw.tlm' },
      extension: { extension: 'tlm' },
      nothing: {},
    };
    for (const [name, match] of Object.entries(matches)) store.layouts.put(name, layoutOf('a', { match }));
    expect(store.layoutFor(path, memorySource(Buffer.from(hex, 'hex')))?.layout.name).toBe(expected);
  });

  test('is the last saved of equals, and stops once deleted or saved without its match', () => {
    const store = openStore();
    const applied = () => store.layoutFor('a.log', memorySource(new Uint8Array(4)))?.saved.name;
    store.layouts.put('A', layoutOf('a', { match: { extension: 'log' } }));
    const b = store.layouts.put('B', layoutOf('b', { match: { extension: 'log' } }));
    expect(applied()).toBe('B');
    store.layouts.delete(b.id);
    expect(applied()).toBe('A');
    store.layouts.put('A', layoutOf('a'));
    expect(applied()).toBeUndefined();
  });
});
