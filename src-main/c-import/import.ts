/** Turns a header's structs into a layout. */
import type { Descriptor, Layout } from '../layout/format';
import { quoted } from '../messages/wording';
import { type Assumed, joined } from './assumption';
import { Describer } from './describe';
import { type CStruct, Header, type HeaderOptions } from './header';
import { preferNatural } from './natural';
import { assumptionNotes, headerNotes } from './notes';
import { attempt, errorAt, fail, Problem } from './problem';
import type { CSettings } from './settings';
import { arrayTable } from './tables/array';
import { messageTables } from './tables/messages';
import type { Tables } from './tables/parts';

export type ImportOptions = HeaderOptions;

export interface CImport {
  /** Every struct and union that has a name, understood or not. Never empty. */
  structs: string[];
  likeliest: string;
  layout(struct: string): Layout;
}

export interface Described {
  /** This layout has no `note` yet. */
  layout: Layout;
  notes: string[];
  assumed: Assumed;
}

const MOST_NOTES = 40;

/** Throws only when the whole header is of no use. What spoils one struct is thrown when its layout is asked for. */
export function importC(text: string, options: ImportOptions): CImport {
  const header = new Header(text, options);
  const likeliest = header.likeliest();
  return { structs: header.structs, likeliest, layout: (struct) => withNote(describe(header, struct, {})) };
}

export function describe(header: Header, name: string, settings: CSettings): Described {
  const { endian } = header.build.target;
  const struct = header.struct(name);
  const first = settings.header === undefined ? undefined : header.struct(settings.header);
  const describer = new Describer(endian);
  const plain = ({ composite, place, name: shown }: CStruct): Descriptor => {
    const fields = describer.describe(composite);
    return fields.some(([field]) => field !== '') ? fields : fail(place, `${quoted(shown)} has no members to show.`);
  };
  const described = attempt((): Described => {
    let tables: Tables | undefined;
    if (settings.tag !== undefined) tables = messageTables(header, struct, settings, describer);
    else if (settings.array !== undefined) tables = arrayTable(struct, settings, describer);
    const body = tables?.layout ?? { record: plain(struct) };
    const layout: Layout = { format: 1, name, endian, ...(first && { header: plain(first) }), ...body };
    const assumed = joined(joined(struct.assumed, first?.assumed), tables?.assumed);
    const notes = [...assumptionNotes(assumed), ...describer.remarks, ...headerNotes(header.preprocessed)];
    return { layout: tables ? layout : preferNatural(layout), notes: notes.slice(0, MOST_NOTES), assumed };
  });
  if (described instanceof Problem) throw errorAt(described.place, described.message);
  return described;
}

/** The notes stay with the layout, so that one which is saved still says what it rests on. */
export function withNote({ layout: { format, name, ...rest }, notes }: Omit<Described, 'assumed'>): Layout {
  return { format, name, ...(notes.length > 0 && { note: notes.join(' ') }), ...rest };
}
