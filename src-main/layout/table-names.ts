/** Which tables a layout has, and what they are called. This needs no file. */
import type { Descriptor, Field, Layout } from './format';
import { LIMITS } from './limits';
import { LayoutLocation } from './location';
import { didYouMean, grouped, quoted } from '../messages/wording';

/** The table of the record's own columns. */
export const RECORDS = 'records';
/** The table of the bytes that belong to no valid record. */
export const SKIPPED = 'skipped';

export function isTable([, , options]: Field): boolean {
  return Boolean(options?.table);
}

export function tableNameOf([name, , options]: Field): string {
  return typeof options?.table === 'string' ? options.table : name;
}

export function holdsTable(descriptor: Descriptor): boolean {
  return descriptor.some((field) => isTable(field) || (Array.isArray(field[1]) && holdsTable(field[1])));
}

export function skipsBytes({ invalid, record }: Layout): boolean {
  return record.length > 0 && (invalid === 'skip' || invalid === 'resync');
}

/** Fails for a table that is misplaced or misnamed, and else gives the names of all. */
export function checkTables(layout: Layout): Set<string> {
  const ownNames = [
    ...(layout.record.length > 0 ? [layout.table ?? RECORDS] : []),
    ...(skipsBytes(layout) ? [SKIPPED] : []),
  ];
  const names = new Set(ownNames);
  const visit = (descriptor: Descriptor, location: LayoutLocation, prefix: string, mayBeTable: boolean): void => {
    descriptor.forEach((field, index) => {
      const [name, type] = field;
      const here = location.at(index).asField(prefix + name);
      if (isTable(field)) {
        const option = here.at(2).at('table');
        if (!mayBeTable) option.fail('A section must be a field of the header itself. Move it out of its struct.');
        claim(tableNameOf(field), option);
      }
      const isInRecord = location.path[0] === 'record' || prefix !== '';
      if (Array.isArray(type)) visit(type, here.at(1), `${prefix}${name}.`, isInRecord ? mayBeTable : isTable(field));
    });
  };
  const claim = (name: string, location: LayoutLocation): void => {
    if (names.has(name)) location.fail(`Another table is named ${quoted(name)}. Give this one a name of its own.`);
    if (name.length > LIMITS.nameCharacters) {
      location.fail(`The name is too long: the limit is ${grouped(LIMITS.nameCharacters)} characters.`);
    }
    if (names.size - ownNames.length === LIMITS.tables) {
      location.fail(`The layout has too many tables: the limit is ${grouped(LIMITS.tables)}.`);
    }
    names.add(name);
  };

  const root = new LayoutLocation();
  if (names.size < ownNames.length) root.at('table').fail(`Another table is named ${quoted(SKIPPED)}.`);
  visit(layout.header ?? [], root.at('header'), '', true);
  visit(layout.record, root.at('record'), '', true);
  if (layout.main !== undefined && !names.has(layout.main)) {
    root.at('main').fail(`No table is named ${quoted(layout.main)}.${didYouMean(layout.main, names)}`);
  }
  return names;
}
