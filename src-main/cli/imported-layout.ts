/** Runs an importer for `--layout`, with the flags as its settings, and prints its notes and offers. */
import { runImporter } from '../importers';
import type { Description, ImportKind, ImportRequest, ImportSettings } from '../importers/importer';
import { IMPORT_KINDS, KINDS } from '../importers/kinds';
import { BytegridError, fromFault } from '../messages/errors';
import type { Endian, Layout } from '../layout/format';
import { validateLayout } from '../layout/validate';
import { grouped, oneOf, quoted } from '../messages/wording';
import { note, withPlace } from './terminal';

/** A setting's flag has the setting's name. `--endian` is read before it becomes a setting, so it is not among these. */
export type ImportFlags = Omit<ImportSettings, 'endian'>;

/** These settings apply to every layout, whatever it came from. */
const GENERAL: (keyof ImportSettings)[] = ['endian', 'encoding'];

const SETTINGS = IMPORT_KINDS.flatMap((kind) => KINDS[kind].settings).filter((key) => !GENERAL.includes(key));

export async function importedLayout(
  description: Description,
  flags: ImportFlags,
  { endian, data }: { endian?: Endian; data: ImportRequest['data'] },
): Promise<Layout> {
  refuseUnusedFlags(flags, description.kind);
  const settings = { ...flags, endian };
  const { structs, struct, result, notes, offers } = await runImporter(description, { settings, data });
  if (result.ok && flags.struct === undefined && structs.length > 1) {
    note(`Using ${quoted(struct)}, one of ${grouped(structs.length)} structs. --struct chooses another.`);
  }
  const remarks = [...notes, ...offers.map((offer) => `${offer.text} Try ${offer.flags}`)];
  if (result.ok) {
    remarks.forEach(note);
    return validateLayout(result.value);
  }
  const hasPlace = (result.fault.range?.to ?? 0) > 0;
  const { kind, message } = withPlace(
    fromFault(result.fault),
    '',
    hasPlace ? description.text : undefined,
  ) as BytegridError;
  throw new BytegridError(kind, [message, ...remarks].join('\n'));
}

/** A flag that would change nothing is a mistake. `kind` is absent when the layout comes from no importer. */
export function refuseUnusedFlags(flags: Partial<Record<keyof ImportSettings, unknown>>, kind?: ImportKind): void {
  const unused = SETTINGS.find((key) => flags[key] !== undefined && !(kind && KINDS[kind].settings.includes(key)));
  if (!unused) return;
  const titles = Object.values(KINDS).flatMap(({ settings, title }) => (settings.includes(unused) ? [title] : []));
  const flag = `--${unused.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
  throw new BytegridError('usage', `${flag} can only go with ${oneOf(titles.sort())} as the --layout.`);
}
