import { mkdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { BytegridError } from '../messages/errors';
import { errorCode } from '../source/error-code';
import { Backlog } from './backlog';
import { lastBackup, writeBackup, writeDailyBackup } from './backups';
import { setAside } from './damage';
import { DATABASE_NAME } from './data-folder';
import { MIGRATIONS } from './schema';
import {
  BUSY_TIMEOUT_MS,
  connect,
  isCorruption,
  passesCheck,
  schemaVersion,
  withFolderLock,
  type Connection,
} from './sqlite';

/** The letters "BGRD", which mark the database's header as ours. */
const APPLICATION_ID = 0x42475244;
const BACKUP_DELAY_MS = 2000;

type Work<T> = (db: Connection) => T;

/** The failure of work for which another program held the database too long. It has changed nothing. */
export class StoreBusy extends BytegridError {}

/**
 * The connection to the database, which other processes use at the same time. Every piece of work is one transaction
 * on a sound database of our version, and fails with a BytegridError when there can be none.
 */
export class Database {
  /**
   * The backlog takes what changes all the time, like the user's place. Its writes survive a crash, and wait for
   * neither lock nor disk.
   */
  readonly backlog = new Backlog((work) => this.#tryWrite(work));
  /** How long every other write blocks for another program's write lock, before it throws StoreBusy. */
  writeWaitMs = BUSY_TIMEOUT_MS;
  readonly #path: string;
  #open: { db: Connection; identity: string | null } | null = null;
  #backupTimer: NodeJS.Timeout | null = null;

  constructor(
    readonly folder: string,
    private readonly migrations: readonly string[] = MIGRATIONS,
  ) {
    this.#path = join(folder, DATABASE_NAME);
    this.read(() => undefined);
  }

  read<T>(work: Work<T>): T {
    return this.#run((db) => this.#transaction(db, work).deferred());
  }

  /** Makes a change that must follow those in the backlog. It survives a crash, and does not wait for the disk. */
  write(work: Work<unknown>): void {
    this.#writeBacklog(this.writeWaitMs);
    this.#write('NORMAL', this.writeWaitMs, work);
  }

  /** Makes a change to saved layouts. It is on the disk when this returns, and in a backup soon after. */
  writeDurably<T>(work: Work<T>): T {
    const result = this.#write('FULL', this.writeWaitMs, work);
    this.#backupTimer ??= setTimeout(() => this.#backUp(), BACKUP_DELAY_MS).unref();
    return result;
  }

  /** Reads a backup of this or an earlier version, through a copy in memory. */
  readBackup<T>(path: string, work: Work<T>): T {
    let db: Connection | undefined;
    try {
      db = connect(readFileSync(path));
      if (!isOurs(db)) throw new Error('it is not a backup of saved layouts');
      this.#refuseNewer(db, path);
      this.#migrate(db);
      return work(db);
    } catch (error) {
      throw failure(`The backup ${path} cannot be read`, error);
    } finally {
      db?.close();
    }
  }

  /** Differs from before if another process has written, a write that was put off has been made, or the database was started afresh. */
  stamp(): string {
    return this.read(
      (db) => `${this.#open?.identity}:${this.backlog.lateWrites}:${db.pragma('data_version', { simple: true })}`,
    );
  }

  /** Closes the database. It first waits for the lock if there is a backlog, which may hold unsaved edits. */
  close(): void {
    try {
      this.#writeBacklog(BUSY_TIMEOUT_MS);
    } catch {
      // Nothing is left that could try again, or tell the user.
    }
    this.backlog.stop();
    if (this.#backupTimer) this.#backUp();
    this.#disconnect();
  }

  #tryWrite(work: Work<void>): boolean {
    try {
      this.#write('NORMAL', 0, work);
    } catch (error) {
      if (!(error instanceof StoreBusy)) throw error;
      return false;
    }
    return true;
  }

  #writeBacklog(waitMs: number): void {
    this.backlog.flush((work) => (this.#write('NORMAL', waitMs, work), true));
  }

  #write<T>(synchronous: 'NORMAL' | 'FULL', waitMs: number, work: Work<T>): T {
    return this.#run((db) => {
      db.exec(`PRAGMA synchronous = ${synchronous}; PRAGMA busy_timeout = ${waitMs}`);
      try {
        // Immediate, because a read that turns into a write fails at once when busy, without waiting its turn.
        return this.#transaction(db, work).immediate();
      } finally {
        db.exec(`PRAGMA busy_timeout = ${BUSY_TIMEOUT_MS}`);
      }
    });
  }

  #transaction<T>(db: Connection, work: Work<T>): { deferred(): T; immediate(): T } {
    return db.transaction(() => {
      this.#refuseNewer(db, this.#path);
      return work(db);
    });
  }

  #run<T>(work: Work<T>): T {
    try {
      try {
        return work(this.#connection());
      } catch (error) {
        if (!isCorruption(error)) throw error;
        // Connecting afresh checks the file, and sets it aside.
        this.#disconnect();
        return work(this.#connection());
      }
    } catch (error) {
      throw failure(`The saved layouts in ${this.folder} cannot be reached`, error);
    }
  }

  #connection(): Connection {
    // Another process may have set the file aside. What we wrote to it there would never be seen again.
    if (this.#open?.identity !== identity(this.#path)) this.#disconnect();
    if (!this.#open) {
      mkdirSync(this.folder, { recursive: true, mode: 0o700 });
      this.#open = withFolderLock(this.folder, () => ({ db: this.#connect(), identity: identity(this.#path) }));
    }
    return this.#open.db;
  }

  #disconnect(): void {
    this.#open?.db.close();
    this.#open = null;
  }

  #connect(): Connection {
    if (this.#isDamaged()) setAside(this.folder);
    const db = connect(this.#path);
    try {
      const version = schemaVersion(db);
      db.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA fullfsync = ON');
      if (version > 0 && version < this.migrations.length) writeBackup(db, this.folder, `version-${version}.db`);
      this.#migrate(db);
      return db;
    } catch (error) {
      db.close();
      throw error;
    }
  }

  /** A file that is missing, empty or without tables is a first start, unless a backup shows that there was more. */
  #isDamaged(): boolean {
    const hasBackup = (): boolean => lastBackup(this.folder) !== null;
    if (!statSync(this.#path, { throwIfNoEntry: false })?.size) return hasBackup();
    // Read-only, or closing it would checkpoint the WAL into a file that we must leave as it is.
    const db = connect(this.#path, { readonly: true });
    try {
      if (!isOurs(db)) return db.prepare('SELECT 1 FROM sqlite_schema').get() !== undefined || hasBackup();
      this.#refuseNewer(db, this.#path);
      return !passesCheck(db);
    } catch (error) {
      if (isCorruption(error)) return true;
      // A kill while the file was first made leaves a journal, which a writer will roll back.
      if (errorCode(error) === 'SQLITE_READONLY_ROLLBACK') return false;
      throw error;
    } finally {
      db.close();
    }
  }

  #refuseNewer(db: Connection, path: string): void {
    if (schemaVersion(db) <= this.migrations.length) return;
    throw new BytegridError(
      'file',
      `${path} was written by a newer version of Bytegrid, and has been left untouched. Update Bytegrid to use the ` +
        `layouts saved in it.`,
    );
  }

  #migrate(db: Connection): void {
    const steps = this.migrations.slice(schemaVersion(db));
    if (steps.length === 0) return;
    db.transaction(() => {
      for (const step of steps) db.exec(step);
      db.exec(`PRAGMA application_id = ${APPLICATION_ID}; PRAGMA user_version = ${this.migrations.length}`);
    }).immediate();
  }

  #backUp(): void {
    if (this.#backupTimer) clearTimeout(this.#backupTimer);
    this.#backupTimer = null;
    try {
      this.#run((db) => withFolderLock(this.folder, () => writeDailyBackup(db, this.folder)));
    } catch {
      // The save itself succeeded, the earlier backup is whole, and the next save tries again.
    }
  }
}

function isOurs(db: Connection): boolean {
  return db.pragma('application_id', { simple: true }) === APPLICATION_ID;
}

function identity(path: string): string | null {
  const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
  return stats ? `${stats.dev}:${stats.ino}` : null;
}

const CAUSES: [code: RegExp, cause: string][] = [
  [/^SQLITE_BUSY/, 'another program is holding them. Try again'],
  [/^EBUSY/, 'the file is damaged, and cannot be set aside while another program has it open. Close that program'],
  [/^(SQLITE_FULL|ENOSPC|EDQUOT)/, 'the disk is full'],
  [/^(SQLITE_(READONLY|PERM|CANTOPEN)|EACCES|EPERM|EROFS)/, 'there is no permission to open or change the file'],
  [/^SQLITE_(CORRUPT|NOTADB)/, 'the file is damaged'],
  [/^SQLITE_IOERR/, 'reading or writing the disk failed'],
  [/^(EEXIST|ENOTDIR)/, 'a file is in the place of the folder'],
  [/^ENOENT/, 'there is no such file or folder'],
];

function failure(what: string, error: unknown): BytegridError {
  if (error instanceof BytegridError) return error;
  const known = CAUSES.find(([code]) => code.test(errorCode(error)))?.[1];
  const cause = known ?? (error instanceof Error ? error.message.replace(/\.$/, '') : String(error));
  const Failure = errorCode(error).startsWith('SQLITE_BUSY') ? StoreBusy : BytegridError;
  return new Failure('file', `${what}: ${cause}.`);
}
