/** The structs of a program by name, found in one pass over its debug information. */
import { setImmediate } from 'node:timers/promises';
import { BytegridError } from '../../messages/errors';
import { ATTRIBUTE, isAliasTag, isStructTag, TAG } from './codes';
import type { Dwarf, Entry } from './dwarf';
import { checkLimit, LimitError } from './problem';
import type { Unit } from './units';

/** A qualified name. Names form a tree, so that the long ones of C++ are not joined anew in every unit. */
interface Name {
  text: string;
  inner?: Map<string, Name>;
  /** The offsets of the structs' entries that go by this name. Each unit that uses a struct defines it again. */
  definitions?: number[];
}

/** The pass pauses this often, since the window's calls are answered by the same thread. */
const PAUSE_AFTER_MS = 15;

const isScopeTag = (tag: number): boolean => isStructTag(tag) || tag === TAG.namespace || tag === TAG.subprogram;
const isNamingTag = (tag: number): boolean => isScopeTag(tag) || tag === TAG.typedef || tag === TAG.variable;

export class Catalogue {
  readonly byName = new Map<string, number[]>();
  /** Why each unit that could not be read to its end could not. */
  readonly failures: string[] = [];
  readonly #root: Name = { text: '' };
  #nameCount = 0;
  #nameBytes = 0;
  #lastScopes?: UnitScopes;

  private constructor(private readonly dwarf: Dwarf) {}

  static async of(dwarf: Dwarf): Promise<Catalogue> {
    const catalogue = new Catalogue(dwarf);
    let pauseAt = performance.now() + PAUSE_AFTER_MS;
    for (const unit of dwarf.units) {
      try {
        catalogue.#add(unit);
      } catch (error) {
        if (!(error instanceof BytegridError) || error instanceof LimitError) throw error;
        catalogue.failures.push(error.message);
      }
      if (performance.now() < pauseAt) continue;
      await setImmediate();
      pauseAt = performance.now() + PAUSE_AFTER_MS;
    }
    return catalogue;
  }

  /** The definition of a struct that its own unit only declares, as compilers do to save space. */
  definitionOf(declaration: Entry): Entry | undefined {
    const { unit } = declaration;
    if (this.#lastScopes?.unit !== unit) this.#lastScopes = this.#scopesOf(unit, () => {});
    const offset = this.#nameOf(declaration, this.#lastScopes, 0).definitions?.[0];
    return offset === undefined ? undefined : this.dwarf.entryAt(offset);
  }

  #add(unit: Unit): void {
    const { dwarf } = this;
    const found: { entry: Entry; struct: Entry }[] = [];
    const scopes = this.#scopesOf(unit, (entry, parentTag) => {
      const { tag } = entry;
      if (isStructTag(tag)) return !dwarf.flag(entry, ATTRIBUTE.declaration) && found.push({ entry, struct: entry });
      const isGlobal = parentTag === undefined || parentTag === TAG.namespace;
      if (tag !== TAG.typedef && !(tag === TAG.variable && isGlobal)) return;
      const struct = this.#structUnder(entry);
      // The typedefs inside classes are mostly the library's `value_type` and the like, which nobody looks for.
      const isWanted = struct && ((tag === TAG.typedef && isGlobal) || !dwarf.has(struct, ATTRIBUTE.name));
      return isWanted && found.push({ entry, struct });
    });
    for (const { entry, struct } of found) {
      if (this.#ownName(entry, 0) === undefined) continue;
      const name = this.#nameOf(entry, scopes, 0);
      if (!name.definitions) this.byName.set(name.text, (name.definitions = []));
      if (name.definitions.at(-1) !== struct.offset) name.definitions.push(struct.offset);
    }
  }

  /** Walks a unit, and notes the scope that encloses each entry that can have a qualified name. */
  #scopesOf(unit: Unit, visit: (entry: Entry, parentTag: number | undefined) => unknown): UnitScopes {
    const scopes: UnitScopes = { unit, parents: new Map(), names: new Map() };
    const open: { entry: Entry; depth: number }[] = [];
    this.dwarf.walk(this.dwarf.entryAt(unit.firstEntry, unit), isNamingTag, (entry, depth, parents) => {
      let top = open.at(-1);
      for (; top && (top.depth >= depth || parents[top.depth] !== top.entry.offset); top = open.at(-1)) open.pop();
      const parent = top?.entry;
      if (parent && (entry.tag !== TAG.variable || parent.tag === TAG.namespace))
        scopes.parents.set(entry.offset, parent);
      if (entry.abbreviation.hasChildren && isScopeTag(entry.tag)) open.push({ entry, depth });
      visit(entry, parent?.tag);
    });
    return scopes;
  }

  /** The defined struct that a typedef stands for, or that a variable holds without the help of a typedef. */
  #structUnder(entry: Entry): Entry | undefined {
    const isVariable = entry.tag === TAG.variable;
    let type = this.dwarf.follow(entry, ATTRIBUTE.type);
    for (let depth = 0; type && depth < 32; depth++) {
      if (this.dwarf.has(type, ATTRIBUTE.signature)) type = this.dwarf.follow(type, ATTRIBUTE.signature);
      else if (isStructTag(type.tag)) return this.dwarf.flag(type, ATTRIBUTE.declaration) ? undefined : type;
      else if (isVariable ? type.tag === TAG.typedef : type.tag === TAG.array) return undefined;
      else type = isAliasTag(type.tag) || type.tag === TAG.array ? this.dwarf.follow(type, ATTRIBUTE.type) : undefined;
    }
    return undefined;
  }

  /** An entry that completes an earlier one takes that one's name and scope. */
  #declarationOf(entry: Entry): Entry | undefined {
    return this.dwarf.follow(entry, ATTRIBUTE.specification) ?? this.dwarf.follow(entry, ATTRIBUTE.abstractOrigin);
  }

  #ownName(entry: Entry, depth: number): string | undefined {
    checkLimit('nesting', depth);
    const own = this.dwarf.text(entry);
    const other = own ? undefined : (this.#declarationOf(entry) ?? this.dwarf.follow(entry, ATTRIBUTE.signature));
    return other ? this.#ownName(other, depth + 1) : own || undefined;
  }

  /** A scope that has no name adds nothing to the names inside it. */
  #nameOf(entry: Entry, scopes: UnitScopes, depth: number): Name {
    const known = scopes.names.get(entry.offset);
    if (known) return known;
    checkLimit('nesting', depth);
    const declaration = this.#declarationOf(entry);
    const parent = scopes.parents.get(entry.offset);
    let name: Name;
    if (declaration?.unit === entry.unit) name = this.#nameOf(declaration, scopes, depth + 1);
    else {
      const outer = parent ? this.#nameOf(parent, scopes, depth + 1) : this.#root;
      const own = this.#ownName(entry, 0);
      name = own === undefined ? outer : this.#inside(outer, own);
    }
    scopes.names.set(entry.offset, name);
    return name;
  }

  #inside(outer: Name, own: string): Name {
    let name = (outer.inner ??= new Map<string, Name>()).get(own);
    if (!name) {
      name = { text: outer === this.#root ? own : `${outer.text}::${own}` };
      checkLimit('names', ++this.#nameCount);
      checkLimit('nameBytes', (this.#nameBytes += name.text.length));
      outer.inner.set(own, name);
    }
    return name;
  }
}

/** What is known of one unit's entries, by their offsets. */
interface UnitScopes {
  unit: Unit;
  parents: Map<number, Entry>;
  names: Map<number, Name>;
}
