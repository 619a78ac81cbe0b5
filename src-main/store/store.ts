import { BytegridError } from '../messages/errors';
import type { Layout } from '../layout/format';
import type { Source } from '../source/source';
import { lastBackup } from './backups';
import { markAnswered, unansweredDamage, type Damage } from './damage';
import { dataFolder } from './data-folder';
import { Database } from './database';
import { layoutHistories, Layouts, type SavedLayout } from './layouts';
import { RecentFiles } from './recent-files';
import { Settings } from './settings';

/**
 * All saved work, shared by every window and command. Calls are synchronous and throw only BytegridError. After
 * opening it, look at `damage` and tell the user; `close` it at the end, which takes a backup if layouts changed.
 */
export class Store {
  readonly layouts: Layouts;
  readonly recent: RecentFiles;
  readonly settings: Settings;

  private constructor(private readonly database: Database) {
    this.layouts = new Layouts(database);
    this.recent = new RecentFiles(database);
    this.settings = new Settings(database);
  }

  /**
   * Makes the store if there is none, and a new one if it is damaged. Fails on one from a newer version. Unless
   * it is `blocking`, a save throws StoreBusy at once while another program is writing.
   */
  static open(folder: string = dataFolder(), { blocking = true } = {}): Store {
    const database = new Database(folder);
    if (!blocking) database.writeWaitMs = 0;
    return new Store(database);
  }

  /** The saved layout that applies itself to a file. */
  layoutFor(path: string, source: Source): { saved: SavedLayout; layout: Layout } | null {
    const saved = this.layouts.matching(path, source);
    return saved && { saved, layout: this.layouts.load(saved.id) };
  }

  /**
   * The damage that the user has yet to answer. It is set from when any process sets a damaged database aside until
   * `restoreBackup` or `dismissDamage`.
   */
  get damage(): Damage | null {
    return this.database.read(() => unansweredDamage(this.database.folder));
  }

  dismissDamage(): void {
    const { damage } = this;
    if (damage) markAnswered(damage);
  }

  /**
   * Brings back the layouts of a backup beside those saved since, and gives the ones that it added. Without a path it
   * takes the backup that `damage` offers, or else the last one.
   */
  restoreBackup(path?: string): SavedLayout[] {
    const backup = path ?? this.damage?.backup?.path ?? this.database.read(() => lastBackup(this.database.folder));
    if (!backup) throw new BytegridError('file', `There is no backup of saved layouts in ${this.database.folder}.`);
    const added = this.layouts.adopt(this.database.readBackup(backup, layoutHistories));
    this.dismissDamage();
    return added;
  }

  /** How long another program has kept recent files and settings from being written. */
  get heldUpMs(): number {
    const now = Date.now();
    return now - (this.database.backlog.waitingSince ?? now);
  }

  /** Differs from before if another process has changed anything, or has stopped holding up a change of ours. */
  stamp(): string {
    return this.database.stamp();
  }

  close(): void {
    this.database.close();
  }
}
