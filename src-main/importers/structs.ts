/** Chooses among the structs of a description that has several. */
import { BytegridError, toFault } from '../layout/errors';
import type { Layout } from '../layout/format';
import type { Imported, ImportSettings } from './importer';

export interface Structs {
  structs: string[];
  likeliest: string;
  layout(struct: string): Layout;
}

/** What spoils the chosen struct leaves the others to choose from. */
export function importStruct(found: Structs, { struct = found.likeliest, header }: ImportSettings): Imported {
  const listed = { structs: found.structs, struct, offers: [] };
  try {
    const layout = found.layout(struct);
    const value = header === undefined ? layout : { ...layout, header: found.layout(header).record };
    return { ...listed, result: { ok: true, value }, notes: value.note ? [value.note] : [] };
  } catch (error) {
    if (!(error instanceof BytegridError)) throw error;
    return { ...listed, result: { ok: false, fault: toFault(error) }, notes: [] };
  }
}
