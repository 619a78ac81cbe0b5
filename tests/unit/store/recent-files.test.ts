import { expect, test } from 'vitest';
import { scratchFolder } from '../../support/scratch';
import { layoutOf, names, openStore } from './support';

test('recent files come last opened first, with the current name of their layout', () => {
  const { recent, layouts } = openStore();
  const saved = layouts.put('Old', layoutOf('a'));
  for (const path of ['/a.bin', '/b.wav', '/c', '/a.bin']) recent.add(path);
  recent.remember('/a.bin', { layout: layouts.load(saved.id), draft: { text: '', savedId: saved.id, edited: false } });
  recent.remember('/b.wav', { layout: layoutOf('left', { name: 'WAV' }), draft: null });
  layouts.rename(saved.id, 'New');
  expect(recent.list().map((file) => [file.name, file.layoutName])).toEqual([
    ['a.bin', 'New'],
    ['c', null],
    ['b.wav', 'WAV'],
  ]);
});

test('the parts of a memory are kept apart, and survive a restart', () => {
  const folder = scratchFolder();
  const first = openStore(folder);
  const draft = { text: '[["a", "u3', savedId: null, edited: true };
  first.recent.add('/a');
  first.recent.remember('/a', { draft, layout: layoutOf('a') });
  first.recent.remember('/a', { place: { top: 4_999_999_999 } });
  first.settings.set('window', { width: 1200 });
  first.close();

  const { recent, settings } = openStore(folder);
  expect(recent.recall('/a')).toEqual({ draft, layout: layoutOf('a'), place: { top: 4_999_999_999 } });
  expect(recent.recall('/b')).toEqual({ draft: null, layout: null, place: null });
  expect([settings.get('window'), settings.get('other')]).toEqual([{ width: 1200 }, null]);
});

test('old files drop off, but not one with unsaved edits', () => {
  const { recent } = openStore();
  recent.add('/edited');
  recent.remember('/edited', { draft: { text: '[]', savedId: null, edited: true } });
  for (let i = 0; i < 205; i++) recent.add(`/${i}`);
  expect(names(recent.list()).slice(198)).toEqual(['6', '5', 'edited']);
});

test('a forgotten file comes back for edits, not for scrolling', () => {
  const { recent } = openStore();
  recent.add('/a');
  recent.forget(recent.list()[0].id);
  recent.remember('/a', { place: { top: 1 } });
  expect(recent.list()).toEqual([]);
  recent.remember('/a', { draft: { text: '[]', savedId: null, edited: true } });
  expect(names(recent.list())).toEqual(['a']);
});
