/** What a struct would be under other targets, packings and switches, and what to tell the user about that. */
import { BytegridError } from '../messages/errors';
import { grouped, plural, quoted } from '../messages/wording';
import { ABI_NAMES, ABIS } from './abi';
import { switchesIn } from './assumption';
import { Describer } from './describe';
import type { CStruct, Header, HeaderOptions } from './header';
import { listed } from './notes';
import { attempt } from './problem';
import type { COffer, CSettings } from './settings';

/**
 * The header is read once more for each alternative, so a large one gets only as many as fit in this many characters.
 * A file that does not fit is worth a longer wait than the wording of a note.
 */
const NOTE_BUDGET = 1_000_000;
const OFFER_BUDGET = 8_000_000;
const MOST_OFFERS = 3;
const MOST_SWITCHES = 8;

/** A struct as one build lays it out. */
interface Outcome {
  size: number;
  headerSize: number;
  /** This text is equal for builds that give the same layout. */
  fields: string;
}

interface Alternative extends Omit<COffer, 'text'> {
  /** Completes the words "It has 12 bytes". */
  condition: string;
  options: HeaderOptions;
}

export class Alternatives {
  private readonly outcomes = new Map<string, Outcome | undefined>();
  private spent = 0;

  constructor(
    private readonly header: Header,
    private readonly name: string,
    private readonly settings: CSettings,
  ) {}

  /** A note for a target that the user did not choose, unless the struct is the same on all. */
  targetNote(): string[] {
    const { abi } = this.header.build.target;
    const own = this.outcomeOf(this.header);
    if (this.settings.abi !== undefined || !own) return [];
    const bySize = new Map<number, string[]>();
    let isKnown = true;
    for (const alternative of this.targets()) {
      const outcome = this.tryOut(alternative, NOTE_BUDGET);
      isKnown &&= outcome !== undefined;
      if (outcome && outcome.fields !== own.fields) {
        bySize.set(outcome.size, [...(bySize.get(outcome.size) ?? []), String(alternative.change.abi)]);
      }
    }
    if (isKnown && bySize.size === 0) return [];
    const others = [...bySize].map(([size, abis]) =>
      size === own.size ? `differs on ${listed(abis)}` : `has ${plural(size, 'byte')} on ${listed(abis)}`,
    );
    const taken = `No target was chosen (--abi), so ${quoted(this.name)} is laid out for ${abi}: ${ABI_NAMES[abi]}.`;
    if (!isKnown) others.push('may differ on others');
    return [`${taken} It ${others.join('; it ')}.`];
  }

  /**
   * Offers the builds under which the file is a whole number of records, when it is not under this one. `bytes` are
   * those from the first record on.
   */
  fitting(struct: CStruct, bytes: (headerSize: number) => number): COffer[] {
    const fits = ({ size, headerSize }: Outcome): boolean => size > 0 && bytes(headerSize) % size === 0;
    const own = this.outcomeOf(this.header);
    if (!own || bytes(own.headerSize) <= 0 || fits(own)) return [];
    const [tight, ...looser] = this.packings();
    const alternatives = [...this.switches(struct), tight, this.otherEnums(), ...this.targets(), ...looser];
    // A target that the user chose is less in doubt than the packing. One that was only assumed is more so.
    if (this.settings.abi === undefined) alternatives.sort((a, b) => Number(!a.change.abi) - Number(!b.change.abi));
    const groups = new Map<string, { outcome: Outcome; first: Alternative }>();
    for (const first of alternatives) {
      const outcome = this.tryOut(first);
      if (!outcome || !fits(outcome)) continue;
      const key = `${outcome.size} ${Object.keys(first.change)}`;
      if (!groups.has(key)) groups.set(key, { outcome, first });
    }
    const problem = `The file does not divide into records of ${plural(own.size, 'byte')}.`;
    return [...groups.values()].slice(0, MOST_OFFERS).map(({ outcome, first }, index) => {
      const { condition, label, flags, change } = first;
      const records = `${grouped(bytes(outcome.headerSize) / outcome.size)} of ${plural(outcome.size, 'byte')}`;
      const text = `${index === 0 ? `${problem} It` : 'It also'} holds exactly ${records}, the size ${condition}.`;
      return { text, label, flags, change };
    });
  }

  /** Offers the first other target on which a struct that failed can be laid out. */
  working(): COffer[] {
    const found = this.targets().find((alternative) => this.tryOut(alternative));
    if (!found) return [];
    const { condition, label, flags, change } = found;
    return [{ text: `The header's assertions hold ${condition}.`, label, flags, change }];
  }

  /** A note for a pasted fragment with padding, when the file would also suit a `#pragma pack` that was above it. */
  fragmentNote(bytes: (headerSize: number) => number): string[] {
    const own = this.outcomeOf(this.header);
    const isFragment = !/^[ \t]*#[ \t]*(?:include|pragma)/m.test(this.header.text) && this.settings.pack === undefined;
    const tight = own && isFragment && !this.header.build.arduino ? this.tryOut(this.packings()[0]) : undefined;
    if (!own || !tight || tight.size === own.size || tight.size === 0) return [];
    if (bytes(tight.headerSize) % tight.size !== 0 || bytes(own.headerSize) % own.size !== 0) return [];
    const also = `Under one, it would have ${plural(tight.size, 'byte')} and would fit the file too (--pack 1).`;
    return [`${quoted(this.name)} has padding, and is taken to have had no #pragma pack above it. ${also}`];
  }

  private targets(): Alternative[] {
    return ABIS.filter((abi) => abi !== this.header.build.target.abi).map((abi) => ({
      condition: `for ${ABI_NAMES[abi]}`,
      label: 'Use that target',
      flags: `--abi ${abi}`,
      change: { abi },
      options: { abi },
    }));
  }

  private packings(): Alternative[] {
    return [1, 2, 4].map((pack) => ({
      condition: `under #pragma pack(${pack})`,
      label: pack === 1 ? 'Pack with no padding' : `Pack to ${pack} bytes`,
      flags: `--pack ${pack}`,
      change: { pack },
      options: { pack },
    }));
  }

  private otherEnums(): Alternative {
    const { shortEnums } = this.header.preprocessed;
    const define = `__ARM_SIZEOF_MINIMAL_ENUM=${shortEnums ? 4 : 1}`;
    return {
      condition: shortEnums ? 'with enums of 4 bytes (-fno-short-enums)' : 'with the shortest enums (-fshort-enums)',
      label: shortEnums ? 'Use 4-byte enums' : 'Use short enums',
      flags: `-D ${define}`,
      change: { define: [...(this.settings.define ?? []), define] },
      options: { defines: [...this.header.build.defines, define] },
    };
  }

  private switches({ assumed }: CStruct): Alternative[] {
    const names = switchesIn(assumed).map(({ name }) => name);
    const sets = [...names.slice(0, MOST_SWITCHES).map((name) => [name]), ...(names.length > 1 ? [names] : [])];
    return sets.map((set) => ({
      condition: `with ${listed(set)} defined`,
      label: `Define ${listed(set)}`,
      flags: set.map((name) => `-D ${name}`).join(' '),
      change: { define: [...(this.settings.define ?? []), ...set] },
      options: { defines: [...this.header.build.defines, ...set] },
    }));
  }

  /** Lays the struct out with other options. Gives undefined if that fails, or if the header is too large to try. */
  private tryOut({ flags, options }: Alternative, budget = OFFER_BUDGET): Outcome | undefined {
    const { characters } = this.header.preprocessed;
    if (!this.outcomes.has(flags) && this.spent + characters <= budget) {
      this.spent += characters;
      try {
        this.outcomes.set(flags, this.outcomeOf(this.header.with(options)));
      } catch (error) {
        if (!(error instanceof BytegridError)) throw error;
        this.outcomes.set(flags, undefined);
      }
    }
    return this.outcomes.get(flags);
  }

  private outcomeOf(header: Header): Outcome | undefined {
    const names = [this.name, ...(this.settings.header === undefined ? [] : [this.settings.header])];
    const composites = names.flatMap((name) => {
      const found = header.lookUp(name);
      return found && 'composite' in found ? [found.composite] : [];
    });
    if (composites.length < names.length) return undefined;
    const describer = new Describer(header.build.target.endian);
    const fields = attempt(() => JSON.stringify(composites.map((composite) => describer.describe(composite))));
    const [{ size }, first] = composites;
    return typeof fields === 'string' ? { size, headerSize: first?.size ?? 0, fields } : undefined;
  }
}
