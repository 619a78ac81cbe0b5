/** Offers a backup of the saved layouts, after damage or from the menu. */
import { toFault } from '../messages/errors';
import { plural } from '../messages/wording';
import type { Damage } from '../store/damage';
import { confirm } from './dialogs';
import type { FileWindow } from './file-window';
import type { SavedWork } from './saved-work';

/** "Not Now" leaves the offer for the menu and the next start. */
export async function offerBackup(window: FileWindow, savedWork: SavedWork, damage: Damage): Promise<void> {
  if (!damage.backup) {
    window.view.notify('error', damage.message);
    savedWork.attempt((store) => store.dismissDamage());
    return;
  }
  const taken = new Date(damage.backup.takenAt).toLocaleString(undefined, { dateStyle: 'long', timeStyle: 'short' });
  const question = {
    message: `Restore your saved layouts from the backup of ${taken}?`,
    detail: `${damage.message} Restoring keeps whatever you have saved since.`,
    yes: 'Restore',
    no: 'Not Now',
    safe: true,
  };
  if (await confirm(window.frame, question)) await restoreBackup(window, savedWork);
}

export async function restoreBackup({ view }: FileWindow, savedWork: SavedWork): Promise<void> {
  try {
    const { length } = await savedWork.change((store) => store.restoreBackup());
    view.notify(
      'info',
      length > 0
        ? `Restored ${plural(length, 'layout')} from the backup.`
        : 'Every layout in the backup is already here.',
    );
  } catch (error) {
    view.notify('error', toFault(error).message);
  }
}
