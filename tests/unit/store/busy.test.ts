/** Another program holds the database's write lock. It is a connection on this thread, so to wait for it is to fail. */
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { SavedWork } from '../../../src-main/app/saved-work';
import { connect } from '../../../src-main/store/sqlite';
import { scratchFolder } from '../../support/scratch';
import { layoutOf, names, openStore } from './support';

const DRAFT = { text: '[', savedId: null, edited: true };

function lock(folder) {
  const other = connect(join(folder, 'library.db')).exec('BEGIN IMMEDIATE');
  const unlock = () => void other.close();
  onTestFinished(unlock);
  return unlock;
}

/** The database as the windows have it, on a clock that the test moves. */
function lockedSavedWork() {
  const folder = scratchFolder();
  vi.useFakeTimers().stubEnv('BYTEGRID_HOME', folder);
  const savedWork = new SavedWork();
  onTestFinished(async () => {
    await savedWork.close();
    vi.useRealTimers().unstubAllEnvs();
  });
  const events = [];
  savedWork.on('trouble', (message) => events.push(message)).on('changed', () => events.push('changed'));
  savedWork.watch();
  return { folder, savedWork, events, unlock: lock(folder) };
}

test('places, edits and settings do not wait, read back at once, and are stored when the lock goes', () => {
  const { folder, savedWork, events, unlock } = lockedSavedWork();
  const { recent, settings } = savedWork.store;
  recent.add('/a');
  recent.remember('/a', { draft: DRAFT });
  for (let top = 1; top <= 100; top++) recent.remember('/a', { place: { top } });
  settings.set('panes', { bytes: true });
  const memory = { layout: null, draft: DRAFT, place: { top: 100 } };
  expect([recent.recall('/a'), settings.get('panes')]).toEqual([memory, { bytes: true }]);

  const elsewhere = openStore(folder);
  vi.advanceTimersByTime(3000);
  expect([elsewhere.recent.list(), events]).toEqual([[], []]);
  unlock();
  vi.advanceTimersByTime(1000);
  expect([elsewhere.recent.recall('/a'), elsewhere.settings.get('panes')]).toEqual([memory, { bytes: true }]);
  expect(events).toEqual(['changed']);
});

test('a lock that lasts is reported once, and what waited for it is stored on closing', async () => {
  const { folder, savedWork, events, unlock } = lockedSavedWork();
  savedWork.store.recent.remember('/a', { draft: DRAFT });
  vi.advanceTimersByTime(60_000);
  expect(events).toEqual([expect.stringContaining('Another program is holding')]);
  unlock();
  await savedWork.close();
  expect(openStore(folder).recent.recall('/a').draft).toEqual(DRAFT);
});

test('saves wait their turn without blocking, and keep their order', async () => {
  const { savedWork, unlock } = lockedSavedWork();
  const save = (field) => savedWork.change(({ layouts }) => layouts.put('A', layoutOf(field)));
  const first = save('first');
  await vi.advanceTimersByTimeAsync(5010);
  unlock();
  const second = save('second');
  await vi.advanceTimersByTimeAsync(1000);
  const [{ id }] = await Promise.all([first, second]);
  expect(savedWork.store.layouts.revisions(id).map(({ layout }) => layout.record[0][0])).toEqual(['second', 'first']);
});

test('a save that never gets its turn says why', async () => {
  const { savedWork } = lockedSavedWork();
  const saving = savedWork.change(({ layouts }) => layouts.put('A', layoutOf('a')));
  await Promise.all([
    expect(saving).rejects.toThrow('another program is holding'),
    vi.advanceTimersByTimeAsync(16_000),
  ]);
});

test('a file that is forgotten does not come back from what was waiting', () => {
  const folder = scratchFolder();
  const { recent } = openStore(folder);
  recent.add('/a');
  const unlock = lock(folder);
  recent.remember('/a', { draft: DRAFT });
  unlock();
  recent.forget(recent.list()[0].id);
  recent.add('/b');
  expect(names(recent.list())).toEqual(['b']);
});
