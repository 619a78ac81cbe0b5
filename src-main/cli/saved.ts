/** The command line's way to the store of saved layouts, which takes time to load. */
import { hasStore } from '../store/data-folder';
import type { Store } from '../store/store';
import { note } from './terminal';

export async function withStore<T>(use: (store: Store) => T): Promise<T> {
  const store = (await import('../store/store')).Store.open();
  try {
    return use(store);
  } finally {
    const { damage } = store;
    if (damage)
      note(damage.message + (damage.backup ? ' To restore the last backup: bytegrid layouts restore-backup' : ''));
    if (damage && !damage.backup) store.dismissDamage();
    store.close();
  }
}

/** Gives null if nothing was ever saved, and then leaves no folder behind. */
export async function findSaved<T>(find: (store: Store) => T): Promise<T | null> {
  return hasStore() ? withStore(find) : null;
}
