/** The layout that a command's flags ask for. */
import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { withEncoding } from '../formats/chosen-encoding';
import { readDescription } from '../importers';
import type { Description } from '../importers/importer';
import { kindOfName, kindOfText } from '../importers/kinds';
import { BytegridError } from '../messages/errors';
import type { Layout, Packing } from '../layout/format';
import { FIELD_OPTIONS, LAYOUT_SETTINGS } from '../layout/settings';
import { LayoutLocation } from '../layout/location';
import { layoutRange, parseLayoutText } from '../layout/text';
import { validateLayout } from '../layout/validate';
import type { Source } from '../source/source';
import { importedLayout, type ImportFlags, refuseUnusedFlags } from './imported-layout';
import { findSaved } from './saved';
import { note, withPlace } from './terminal';

export interface LayoutFlags extends ImportFlags {
  layout?: string;
  start?: string;
  count?: string;
  endian?: string;
  unpack?: string;
}

export interface GivenLayout {
  layout: Layout;
  origin: 'file' | 'saved' | 'other';
  /** Gives a mistake that shows only against the data its place in the layout's text. */
  placed(error: unknown): unknown;
}

interface DataFile {
  path: string;
  /** This may have to unpack the file, so it is called only when the bytes are needed. */
  source(): Promise<Source>;
}

const OVERRIDES = ['start', 'count', 'endian', 'unpack'] as const;

/** What `--layout` names or, without it, what the file calls for. Null if that is nothing. */
export async function findLayout(flags: LayoutFlags, file?: DataFile): Promise<GivenLayout | null> {
  const encoding = encodingOf(flags.encoding);
  const given =
    flags.layout === undefined ? file && (await automatic(file, encoding)) : await named(flags.layout, flags, file);
  if (!given) return null;
  if (given.origin !== 'imported') refuseUnusedFlags(flags);
  const overrides = overridesOf(flags);
  const isChanged = Object.keys(overrides).length > 0 || encoding !== undefined;
  const layout = withEncoding(given.layout, encoding);
  return {
    layout: isChanged ? validateLayout({ ...layout, ...overrides }) : layout,
    origin: isChanged || given.origin === 'imported' ? 'other' : given.origin,
    placed: (error) => placed(error, given.written, overrides),
  };
}

interface Found {
  layout: Layout;
  origin: GivenLayout['origin'] | 'imported';
  written?: { name: string; text: string };
}

function overridesOf(flags: LayoutFlags): Partial<Layout> {
  const read = (key: (typeof OVERRIDES)[number], text: string): unknown =>
    LAYOUT_SETTINGS[key].read(/^\d{1,15}$/.test(text) ? Number(text) : text, new LayoutLocation([key], `--${key}`));
  return Object.fromEntries(
    OVERRIDES.flatMap((key) => (flags[key] === undefined ? [] : [[key, read(key, flags[key])]])),
  );
}

export function packingOfFlag({ unpack }: Pick<LayoutFlags, 'unpack'>): Packing | undefined {
  return overridesOf({ unpack }).unpack;
}

function encodingOf(name: string | undefined): string | undefined {
  return name === undefined
    ? undefined
    : FIELD_OPTIONS.encoding.read(name, new LayoutLocation(['encoding'], '--encoding'));
}

async function automatic(file: DataFile, encoding: string | undefined): Promise<Found | null> {
  const { path } = file;
  const source = await file.source();
  const match = await findSaved((store) => store.layoutFor(path, source)).catch((error: unknown) => {
    if (!(error instanceof BytegridError)) throw error;
    return note(error.message); // The file may still be of a known format.
  });
  if (match) return { layout: match.layout, origin: 'other' };
  const known = await (await import('../formats/recognise')).recognise(source, basename(path), { encoding });
  for (const text of known?.notes ?? []) note(text);
  return known && { layout: validateLayout(known.layout), origin: 'other' };
}

async function named(name: string, flags: LayoutFlags, file?: DataFile): Promise<Found> {
  if (existsSync(name)) {
    const { kind = flags.struct === undefined ? undefined : 'c', text } = readDescription(name);
    return kind ? imported({ kind, text, path: name, name }, flags, file) : fromText(name, text, 'file');
  }
  if (/^\s*(\[\s*\[|\{\s*["'\w])/.test(name)) return fromText('--layout', name, 'other');

  const kind = kindOfText(name);
  const looksLikePath = /[\\/]|\.jsonc?$/i.test(name) || kindOfName(name) !== undefined;
  const layout = await findSaved(({ layouts }) => {
    const saved = looksLikePath || kind ? layouts.find(name) : layouts.named(name);
    return saved && layouts.load(saved.id);
  });
  if (layout) return { layout, origin: 'saved' };
  if (kind) return imported({ kind, text: name, name: '--layout' }, flags, file);
  throw new BytegridError('usage', `There is no layout file or saved layout called "${name}".`);
}

function fromText(name: string, text: string, origin: Found['origin']): Found {
  try {
    return { layout: parseLayoutText(text), origin, written: { name, text } };
  } catch (error) {
    throw placed(error, { name, text }, {});
  }
}

async function imported(description: Description, flags: LayoutFlags, file?: DataFile): Promise<Found> {
  const { endian, start } = overridesOf(flags);
  const data = file && { source: await file.source(), start: typeof start === 'number' ? start : 0 };
  return { layout: await importedLayout(description, flags, { endian, data }), origin: 'imported' };
}

function placed(error: unknown, written: Found['written'], overrides: Partial<Layout>): unknown {
  if (!(error instanceof BytegridError) || !written) return error;
  const { path, range = path && !(path[0] in overrides) ? layoutRange(written.text, path) : undefined } = error.place;
  if (!range) return error;
  const ranged = new BytegridError(error.kind, error.message, { range });
  return withPlace(ranged, `${written.name}, line ${range.line}, column ${range.column}`, written.text);
}
