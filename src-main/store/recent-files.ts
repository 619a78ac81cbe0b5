import { basename } from 'node:path';
import type { Layout } from '../layout/format';
import type { Change } from './backlog';
import type { Database } from './database';

export interface RecentFile {
  id: number;
  name: string;
  path: string;
  layoutName: string | null;
  openedAt: number;
}

export interface StoredDraft {
  text: string;
  savedId: number | null;
  edited: boolean;
}

/** What a window needs to show a file as it was left. */
export interface FileMemory {
  /** The last layout that worked, for when the draft has a mistake in it. */
  layout: Layout | null;
  draft: StoredDraft | null;
  /** The window's own data, which it must check: another version may have written it. */
  place: unknown;
}

const FILES_KEPT = 200;

const PARTS = ['layout', 'draft', 'place'] as const;

/**
 * The files that were opened lately. Only `forget` waits for another program. What `add` had to put off shows in `list`
 * once it has been written.
 */
export class RecentFiles {
  constructor(private readonly database: Database) {}

  /** Lists the files, the last opened first. */
  list(): RecentFile[] {
    return this.database
      .read((db) =>
        db
          .prepare<[], Omit<RecentFile, 'name'>>(
            `SELECT file.id, path, opened_at AS openedAt, coalesce(saved.name, layout ->> '$.name') AS layoutName
             FROM recent_files AS file
             LEFT JOIN layouts AS saved ON saved.id = draft ->> '$.savedId' AND saved.deleted_at IS NULL
             ORDER BY opened_at DESC`,
          )
          .all(),
      )
      .map((file) => ({ ...file, name: basename(file.path) }));
  }

  /** Puts a file first. The oldest drop off the end, but never one with unsaved edits. */
  add(path: string): void {
    const write: Change['write'] = (db) => {
      db.prepare(
        `INSERT INTO recent_files (path, opened_at)
         VALUES (?, max(?, (SELECT coalesce(max(opened_at), 0) + 1 FROM recent_files)))
         ON CONFLICT (path) DO UPDATE SET opened_at = excluded.opened_at`,
      ).run(path, Date.now());
      db.prepare(
        `DELETE FROM recent_files WHERE draft ->> '$.edited' IS NOT 1
         AND id IN (SELECT id FROM recent_files ORDER BY opened_at DESC LIMIT -1 OFFSET ${FILES_KEPT})`,
      ).run();
    };
    this.database.backlog.add({ [`opened ${path}`]: { write } });
  }

  recall(path: string): FileMemory {
    const row = this.database.read((db) =>
      db
        .prepare<[string], Record<keyof FileMemory, string | null>>(
          'SELECT layout, draft, place FROM recent_files WHERE path = ?',
        )
        .get(path),
    );
    const recalled = <Part extends keyof FileMemory>(part: Part): FileMemory[Part] => {
      const waiting = this.database.backlog.find(`${part} ${path}`);
      return (waiting ? waiting.value : JSON.parse(row?.[part] ?? 'null')) as FileMemory[Part];
    };
    return { layout: recalled('layout'), draft: recalled('draft'), place: recalled('place') };
  }

  /** Changes only the parts given. A file that was forgotten comes back only for the sake of unsaved edits. */
  remember(path: string, memory: Partial<FileMemory>): void {
    const changes: Record<string, Change> = {};
    for (const part of PARTS) {
      const value = memory[part];
      if (value === undefined) continue;
      changes[`${part} ${path}`] = {
        value,
        write(db) {
          if (memory.draft?.edited) {
            db.prepare('INSERT OR IGNORE INTO recent_files (path, opened_at) VALUES (?, ?)').run(path, Date.now());
          }
          db.prepare(`UPDATE recent_files SET ${part} = ? WHERE path = ?`).run(JSON.stringify(value), path);
        },
      };
    }
    this.database.backlog.add(changes);
  }

  forget(id: number): void {
    this.database.write((db) => db.prepare('DELETE FROM recent_files WHERE id = ?').run(id));
  }
}
