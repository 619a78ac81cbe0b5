import { BytegridError } from '../messages/errors';
import type { Layout, LayoutMatch } from '../layout/format';
import { didYouMean, quoted } from '../messages/wording';
import type { Source } from '../source/source';
import type { Database } from './database';
import { matchStrength } from './match';
import type { Connection } from './sqlite';

export interface SavedLayout {
  id: number;
  name: string;
  /** Milliseconds since 1970, as are all times in the database. */
  savedAt: number;
}

export interface Revision {
  savedAt: number;
  layout: Layout;
}

/** A layout with all of its past, as it moves from a backup to the database. */
export interface LayoutHistory {
  id: number;
  name: string;
  deletedAt: number | null;
  /** The oldest revision comes first. */
  revisions: Revision[];
}

const SUMMARY = 'SELECT id, name, saved_at AS savedAt FROM layouts';

/** Tells apart the layouts that were saved in one millisecond. */
const LAST_REVISION = '(SELECT max(id) FROM revisions WHERE layout_id = layouts.id)';

/** The saved layouts. Nothing here erases one: a save adds a revision, and a delete only hides. */
export class Layouts {
  constructor(private readonly database: Database) {}

  list(): SavedLayout[] {
    return this.database.read(living);
  }

  /** Lists the deleted layouts, the most recently deleted first. */
  deleted(): SavedLayout[] {
    return this.database.read((db) =>
      db.prepare<[], SavedLayout>(`${SUMMARY} WHERE deleted_at IS NOT NULL ORDER BY deleted_at DESC`).all(),
    );
  }

  /** Gives null for a layout that is deleted or unknown. */
  get(id: number): SavedLayout | null {
    return this.database.read(
      (db) => db.prepare<[number], SavedLayout>(`${SUMMARY} WHERE id = ? AND deleted_at IS NULL`).get(id) ?? null,
    );
  }

  /** Finds a layout by its exact name, or else in any letter case if only one layout fits. */
  find(name: string): SavedLayout | null {
    const wanted = name.trim().normalize();
    const alike = this.list().filter((saved) => saved.name.toLowerCase() === wanted.toLowerCase());
    return alike.length === 1 ? alike[0] : (alike.find((saved) => saved.name === wanted) ?? null);
  }

  /** Finds a layout as `find` does, but fails with a suggestion if there is none. */
  named(name: string): SavedLayout {
    const saved = this.find(name);
    if (saved) return saved;
    const names = this.list().map((other) => other.name);
    throw new BytegridError('usage', `There is no saved layout called ${quoted(name)}.${didYouMean(name, names)}`);
  }

  /** Loads a layout's current revision, under its saved name. */
  load(id: number): Layout {
    return this.database.read((db) => current(db, id));
  }

  /** Lists a layout's revisions, the newest first. */
  revisions(id: number): Revision[] {
    return this.database.read((db) => {
      const { name } = summary(db, id);
      return revisionsOf(db, id)
        .reverse()
        .map(({ savedAt, layout }) => ({ savedAt, layout: withName(layout, name) }));
    });
  }

  /**
   * Adds a revision to a layout, or with a null `id` makes a new one. Fails if another layout has the name. One that
   * was deleted or lost in the meantime comes back, so that the save always holds.
   */
  save(id: number | null, name: string, layout: Layout): SavedLayout {
    return this.database.writeDurably((db) => addRevision(db, id ?? newId(), unusedName(db, name, id), layout));
  }

  /** Adds a revision to the layout of exactly this name, or makes it. */
  put(name: string, layout: Layout): SavedLayout {
    const clean = cleanName(name);
    return this.database.writeDurably((db) => addRevision(db, holderOf(db, clean) ?? newId(), clean, layout));
  }

  rename(id: number, name: string): SavedLayout {
    return this.database.writeDurably((db) => {
      db.prepare('UPDATE layouts SET name = ? WHERE id = ?').run(unusedName(db, name, id), id);
      return summary(db, id);
    });
  }

  duplicate(id: number): SavedLayout {
    return this.database.writeDurably((db) =>
      addRevision(db, newId(), freeName(db, `${summary(db, id).name} copy`, null), current(db, id)),
    );
  }

  delete(id: number): void {
    this.database.writeDurably((db) => {
      db.prepare('UPDATE layouts SET deleted_at = ? WHERE id = ?').run(Date.now(), summary(db, id).id);
    });
  }

  /** Brings a layout back, with a number after its name if another layout has taken that name. */
  undelete(id: number): SavedLayout {
    return this.database.writeDurably((db) => {
      const name = freeName(db, summary(db, id).name, id);
      db.prepare('UPDATE layouts SET name = ?, deleted_at = NULL WHERE id = ?').run(name, id);
      return summary(db, id);
    });
  }

  /** The layout whose `match` fits a file most closely, and of equals the last saved. */
  matching(path: string, source: Source): SavedLayout | null {
    const candidates = this.database.read((db) =>
      db
        .prepare<[], SavedLayout & { appliesTo: string }>(
          `SELECT id, name, saved_at AS savedAt, applies_to AS appliesTo FROM layouts
           WHERE deleted_at IS NULL AND applies_to IS NOT NULL
           ORDER BY saved_at DESC, ${LAST_REVISION} DESC`,
        )
        .all(),
    );
    let best: SavedLayout | null = null;
    let bestStrength = 0;
    for (const { appliesTo, ...saved } of candidates) {
      const strength = matchStrength(JSON.parse(appliesTo) as LayoutMatch, path, source);
      if (strength > bestStrength) [best, bestStrength] = [saved, strength];
    }
    return best;
  }

  /** Adds the layouts and revisions that are not here yet, changing nothing that is. Gives the layouts that appear. */
  adopt(histories: LayoutHistory[]): SavedLayout[] {
    return this.database.writeDurably((db) => {
      const before = new Set(living(db).map((saved) => saved.id));
      for (const history of histories) adoptHistory(db, history);
      return living(db).filter((saved) => !before.has(saved.id));
    });
  }
}

/** Lists every layout's history in the order of their last saves, which adopting them keeps. */
export function layoutHistories(db: Connection): LayoutHistory[] {
  return db
    .prepare<[], Omit<LayoutHistory, 'revisions'>>(
      `SELECT id, name, deleted_at AS deletedAt FROM layouts ORDER BY ${LAST_REVISION}`,
    )
    .all()
    .map((row) => ({ ...row, revisions: revisionsOf(db, row.id) }));
}

function adoptHistory(db: Connection, { id, name, deletedAt, revisions }: LayoutHistory): void {
  const ours = revisionsOf(db, id);
  if (ours.length === 0) {
    const { savedAt, layout } = revisions[revisions.length - 1];
    const unique = deletedAt === null ? freeName(db, name, null) : name;
    const insert = 'INSERT INTO layouts (id, name, saved_at, deleted_at, applies_to) VALUES (?, ?, ?, ?, ?)';
    db.prepare(insert).run(id, unique, savedAt, deletedAt, appliesTo(layout));
  }
  const known = new Set(ours.map((revision) => JSON.stringify(revision)));
  const missing = revisions.filter((revision) => !known.has(JSON.stringify(revision)));
  if (missing.length === 0) return;
  // Ours are written again after the others, so that the current version stays current.
  db.prepare('DELETE FROM revisions WHERE layout_id = ?').run(id);
  for (const revision of [...missing, ...ours]) insertRevision(db, id, revision);
}

function addRevision(db: Connection, id: number, name: string, layout: Layout): SavedLayout {
  const savedAt = Date.now();
  db.prepare(
    `INSERT INTO layouts (id, name, saved_at, applies_to) VALUES (@id, @name, @savedAt, @appliesTo)
     ON CONFLICT (id) DO UPDATE SET name = @name, saved_at = @savedAt, applies_to = @appliesTo, deleted_at = NULL`,
  ).run({ id, name, savedAt, appliesTo: appliesTo(layout) });
  insertRevision(db, id, { savedAt, layout: withName(layout, name) });
  return { id, name, savedAt };
}

function insertRevision(db: Connection, id: number, { savedAt, layout }: Revision): void {
  const insert = db.prepare('INSERT INTO revisions (layout_id, saved_at, layout) VALUES (?, ?, ?)');
  insert.run(id, savedAt, JSON.stringify(layout));
}

function appliesTo(layout: Layout): string | null {
  return layout.match ? JSON.stringify(layout.match) : null;
}

function living(db: Connection): SavedLayout[] {
  return db.prepare<[], SavedLayout>(`${SUMMARY} WHERE deleted_at IS NULL ORDER BY name COLLATE NOCASE, name`).all();
}

function summary(db: Connection, id: number): SavedLayout {
  const saved = db.prepare<[number], SavedLayout>(`${SUMMARY} WHERE id = ?`).get(id);
  if (!saved) throw new BytegridError('usage', 'That layout is no longer among the saved ones.');
  return saved;
}

function current(db: Connection, id: number): Layout {
  const { name } = summary(db, id);
  const json = db.prepare('SELECT layout FROM revisions WHERE layout_id = ? ORDER BY id DESC LIMIT 1').pluck().get(id);
  return withName(JSON.parse(json as string) as Layout, name);
}

function revisionsOf(db: Connection, id: number): Revision[] {
  return db
    .prepare<[number], { savedAt: number; layout: string }>(
      'SELECT saved_at AS savedAt, layout FROM revisions WHERE layout_id = ? ORDER BY id',
    )
    .all(id)
    .map(({ savedAt, layout }) => ({ savedAt, layout: JSON.parse(layout) as Layout }));
}

/** The name goes second, where a layout file has it. */
function withName(layout: Layout, name: string): Layout {
  return Object.assign({ format: layout.format, name }, layout, { name });
}

function newId(): number {
  return 1 + Math.floor(Math.random() * 2 ** 52);
}

function holderOf(db: Connection, name: string): number | undefined {
  return db.prepare<[string], number>('SELECT id FROM layouts WHERE name = ? AND deleted_at IS NULL').pluck().get(name);
}

function cleanName(name: string): string {
  const clean = name
    .replace(/\p{Cc}/gu, ' ')
    .trim()
    .normalize();
  if (clean === '') throw new BytegridError('usage', 'A saved layout needs a name.');
  return clean;
}

/** The name that the user gave to layout `id`, if it may have it. */
function unusedName(db: Connection, name: string, id: number | null): string {
  const clean = cleanName(name);
  if ((holderOf(db, clean) ?? id) === id) return clean;
  throw new BytegridError('usage', `There is already a saved layout called ${quoted(clean)}. Choose another name.`);
}

/** The name, with a number after it if a layout other than `id` has it. */
function freeName(db: Connection, name: string, id: number | null): string {
  for (let number = 1; ; number++) {
    const candidate = number === 1 ? name : `${name} ${number}`;
    if ((holderOf(db, candidate) ?? id) === id) return candidate;
  }
}
