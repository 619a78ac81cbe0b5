/** The structs and unions of a header that a user can choose from. */
import { type Assumed, NOTHING } from './assumption';
import type { Findings } from './parse/parser';
import type { Scope } from './parse/scope';
import { Problem } from './problem';
import type { CType, Tagged } from './types';

export interface Entry {
  /**
   * The struct's first typedef name or, failing that, its tag. Qualifiers are added only where two would have one name.
   */
  readonly name: string;
  readonly type: Tagged;
  /** Whether the struct is defined inside a function. */
  readonly isLocal: boolean;
}

/** A type as one of its names gives it. */
export interface Named {
  readonly type: CType;
  readonly assumed: Assumed;
}

export class Catalogue {
  /** The structs of the header itself come before those of its includes. */
  readonly entries: Entry[];
  /** The keys are qualified names. */
  private readonly aliases = new Map<string, Named>();

  constructor({ composites, forward, typedefs, variables }: Findings) {
    const { aliases } = this;
    const isLocal = (scope: Scope | undefined): boolean => !!scope && (scope.kind === 'block' || isLocal(scope.parent));
    const add = (scope: Scope, name: string, named: Named): void => {
      if (!isLocal(scope) || !aliases.has(scope.path + name)) aliases.set(scope.path + name, named);
    };
    for (const { type, scope } of [...forward, ...composites]) {
      if (type.tag === undefined || scope.tags.get(type.tag) !== type) continue;
      for (const prefix of ['', `${type.keyword} `]) add(scope, prefix + type.tag, { type, assumed: NOTHING });
    }
    const firstNames = new Map<CType, { name: string; scope: Scope }>();
    for (const { name, scope } of typedefs) {
      const binding = scope.names.get(name);
      if (binding?.kind !== 'type') continue;
      add(scope, name, { type: binding.type, assumed: binding.assumed ?? NOTHING });
      const type = binding.type.kind === 'realigned' ? binding.type.type : binding.type;
      // A class's own alias for another struct, such as `using Base = Header`, is not that struct's name.
      const isAside = scope.kind === 'class' && type.kind === 'tagged' && type.tag !== undefined && !type.instantiate;
      if (!firstNames.has(type) && !isAside) firstNames.set(type, { name, scope });
    }

    const byPath = new Map<string, Entry & { path: string }>();
    for (const { type, scope: home } of composites) {
      const { tag, keyword } = type;
      const isTaken = tag !== undefined && aliases.get(home.path + tag)?.type !== type;
      const variable = home.kind === 'class' && home.parent?.kind === 'class' ? undefined : variables.get(type);
      const fallback = tag === undefined ? variable : isTaken && !isLocal(home) ? `${keyword} ${tag}` : tag;
      const { name = fallback, scope = home } = firstNames.get(type) ?? {};
      if (name === undefined) continue;
      const path = scope.path + name;
      if (isLocal(scope) && byPath.has(path)) continue;
      if (!aliases.has(path) || aliases.get(path)?.type.kind === 'tagged') {
        if (aliases.get(path)?.type !== type) aliases.set(path, { type, assumed: NOTHING });
      }
      // The type of a member can be asked for by that member's name, but is not worth a line in the list.
      if (tag !== undefined || firstNames.has(type) || home.kind !== 'class') {
        byPath.set(path, { name, path, type, isLocal: isLocal(home) });
      }
    }
    const counts = new Map<string, number>();
    for (const { name } of byPath.values()) counts.set(name, (counts.get(name) ?? 0) + 1);
    const all = [...byPath.values()].map((entry) =>
      counts.get(entry.name) === 1 ? entry : { ...entry, name: entry.path },
    );
    for (const { name, path } of all) aliases.set(name, aliases.get(path) as Named);
    const hasOwn = all.some((entry) => !entry.isLocal && !isIncluded(entry));
    this.entries = all
      .filter((entry) => !hasOwn || !entry.isLocal)
      .sort((a, b) => Number(isIncluded(a)) - Number(isIncluded(b)));
  }

  /** Takes a listed name, any other typedef name, a tag, or `struct tag`, with as many qualifiers as tell it apart. */
  find(name: string): Named | undefined {
    const wanted = name.trim().replace(/\s+/g, ' ').replace(/^::/, '');
    const exact = this.aliases.get(wanted);
    if (exact) return exact;
    const matches = [...this.aliases].filter(([path]) => path.endsWith(`::${wanted}`)).map(([, named]) => named);
    return matches.every(({ type }) => type === matches[0].type) ? matches[0] : undefined;
  }

  /** The one that most looks like the record of a file. Of equals it is the last, since C defines the parts first. */
  likeliest(): Entry | undefined {
    return this.entries.reduce<Entry | undefined>(
      (best, entry) => (best && score(best) > score(entry) ? best : entry),
      undefined,
    );
  }
}

export function isIncluded({ type }: Entry): boolean {
  return type.place.source.includedAt !== undefined;
}

function score(entry: Entry): number {
  const { usedAs, definition, keyword } = entry.type;
  const spaced = entry.name.replace(/([a-z])([A-Z])/g, '$1 $2').replaceAll('_', ' ');
  const isEmpty = !(definition instanceof Problem) && definition?.kind === 'composite' && !definition.members.length;
  const signs: [holds: boolean, weight: number][] = [
    [!isEmpty, 128],
    [!isIncluded(entry), 64],
    // A class that cannot be laid out is more often the logger than what it logs.
    [keyword !== 'class' || !(definition instanceof Problem), 32],
    [usedAs !== 'member', 16],
    [/\b(?:rec|record|entry|row|sample|event|tick|frame|packet|pkt|msg|message)\b/i.test(spaced), 4],
    [!/\b(?:header|hdr|head|config|cfg|settings|ctx|context|handle|ops)\b/i.test(spaced), 8],
    [!(definition instanceof Problem), 2],
    [keyword !== 'union', 1],
  ];
  return signs.reduce((sum, [holds, weight]) => sum + (holds ? weight : 0), 0);
}
