/** All that a user gets for C source: a layout or the reason for none, the notes on it, and what to try next. */
import { BytegridError, type Fault, toFault } from '../messages/errors';
import type { Layout } from '../layout/format';
import { quoted } from '../messages/wording';
import { ABI_NAMES } from './abi';
import { Alternatives } from './alternatives';
import { switchesIn } from './assumption';
import { Header } from './header';
import { describe, withNote } from './import';
import { listed } from './notes';
import { Problem } from './problem';
import { folderWith } from './project/missing-folder';
import { Project } from './project/project';
import { branchesDefining, recover } from './recovery';
import type { CDetails, COffer, CSettings } from './settings';
import { tableChoices, tableOffers } from './tables/choices';

export interface CRequest {
  text: string;
  /** The path is absent for text that was pasted. */
  path?: string;
  /** What messages call the file. */
  name?: string;
  settings: CSettings;
  /** The size of the data file, and the byte at which its records start unless a header struct comes first. */
  data?: { size: number; start: number };
}

export interface CReading {
  structs: string[];
  struct: string;
  result: { ok: true; value: Layout } | { ok: false; fault: Fault };
  notes: string[];
  offers: COffer[];
  details: CDetails;
}

export function readC({ text, path, name, settings, data }: CRequest): CReading {
  checkSettings(settings);
  const project = new Project(path, name, settings.includeDir);
  const first = new Header(text, {
    abi: settings.abi,
    endian: settings.endian,
    pack: settings.pack,
    defines: settings.define,
    undefines: settings.undefine,
    fileName: name,
    inSketch: project.isSketch,
    hasProject: project.folders.length > 0,
    readInclude: project.readInclude,
  });
  const { header, notes: recoveryNotes } = recover(first, settings.struct, project);
  const struct = settings.struct ?? header.catalogue.likeliest()?.name ?? '';
  const found = header.lookUp(struct);
  const known = found instanceof Problem ? undefined : found;
  const alternatives = new Alternatives(header, struct, settings);
  const details: CDetails = {
    abi: header.build.target.abi,
    targets: ABI_NAMES,
    switches: [],
    ...tableChoices(header, known, settings),
  };
  const common = { structs: header.structs, struct, details };
  if (known && !common.structs.includes(struct)) common.structs.unshift(struct);

  try {
    const { layout, notes: own, assumed } = describe(header, struct, settings);
    details.switches = switchesIn(assumed).map((each) => each.name);
    const notes = [...alternatives.targetNote(), ...recoveryNotes, ...own];
    const offers = folderOffer(header, project, settings, false);
    const hasTables = settings.tag !== undefined || settings.array !== undefined;
    const likely = known && !hasTables ? tableOffers(header, known) : { offers: [], isVarying: false };
    const isFixed = hasTables ? typeof layout.size === 'number' : !likely.isVarying;
    if (known && data && isFixed) {
      const bytes = (headerSize: number): number => data.size - (data.start || headerSize);
      offers.push(...alternatives.fitting(known, bytes));
      notes.push(...alternatives.fragmentNote(bytes));
    }
    offers.push(...likely.offers);
    return { ...common, result: { ok: true, value: withNote({ layout, notes }) }, notes, offers };
  } catch (error) {
    if (!(error instanceof BytegridError)) throw error;
    const missing = found instanceof Problem ? found.missing : settings.struct;
    const isHidden = !known && (missing !== undefined || !found);
    const assumed = isHidden ? branchesDefining(header, missing).flatMap((branch) => branch.assumed) : known?.assumed;
    const switches = switchesIn(assumed ?? []);
    details.switches = switches.map((each) => each.name);
    const notes = isHidden && missing && switches.length > 0 ? [hiddenNote(missing, details.switches)] : [];
    const offers = error.kind === 'usage' ? [] : folderOffer(header, project, settings, true);
    if (found instanceof Problem && missing && path && project.folders.length + offers.length + notes.length === 0) {
      notes.push(`If another header defines ${quoted(missing)}, name the project's folder (-I) to have it found.`);
    }
    const awaited = known && project.folders.length === 0 ? switches.filter(({ mayBeIn }) => mayBeIn) : [];
    if (awaited.length > 0)
      offers.push(
        undefineOffer(
          awaited.map((each) => each.name),
          settings,
        ),
      );
    if (found instanceof Problem && found.message.includes('assertion fails')) offers.push(...alternatives.working());
    return { ...common, result: { ok: false, fault: toFault(error) }, notes: [...recoveryNotes, ...notes], offers };
  }
}

function checkSettings({ tag, message, messageSize, array, arrayCount }: CSettings): void {
  const refuse = (text: string): never => {
    throw new BytegridError('usage', text);
  };
  if (tag === undefined && (message ?? messageSize) !== undefined)
    refuse('Messages need a tag: name its field with --tag.');
  if (array === undefined && arrayCount !== undefined) refuse('A count needs an array: name it with --array.');
  if (tag !== undefined && array !== undefined) refuse('Tables come from either --tag or --array, and not from both.');
}

function hiddenNote(name: string, switches: string[]): string {
  return `${quoted(name)} is defined only in a branch that depends on ${listed(switches)}. Define what your build does.`;
}

function undefineOffer(names: string[], { undefine = [] }: CSettings): COffer {
  return {
    text: `Your build may define ${names.length === 1 ? 'no such switch' : 'none of these switches'}.`,
    label: 'Take as not defined',
    flags: names.map((name) => `-U ${name}`).join(' '),
    change: { undefine: [...undefine, ...names] },
  };
}

/** The system's headers are looked for only when the struct could not be had without them. */
function folderOffer(header: Header, project: Project, settings: CSettings, hasFailed: boolean): COffer[] {
  const unread = header.preprocessed.unread.filter(({ isOwn }) => isOwn || hasFailed);
  const found = folderWith(project, unread);
  if (!found) return [];
  const { folder, names } = found;
  const subject = `${listed(names.map(quoted), 3)} ${names.length === 1 ? 'is' : 'are'}`;
  return [
    {
      text: `${subject} under "${folder}". Only folders that you name are searched.`,
      label: 'Read includes from there',
      flags: `-I ${/^[\w./:\\+-]+$/.test(folder) ? folder : `"${folder}"`}`,
      change: { includeDir: [...(settings.includeDir ?? []), folder] },
    },
  ];
}
