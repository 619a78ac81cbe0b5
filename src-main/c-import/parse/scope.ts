/** The names that a header has declared so far, in a tree of namespaces, classes and function bodies. */
import { quoted } from '../../messages/wording';
import { type Assumed, joined, NOTHING } from '../assumption';
import type { Integer } from '../constant';
import type { Token } from '../lexer';
import { attempt, Problem } from '../problem';
import { type CType, extentOf, innermost, type Tagged } from '../types';

export type TemplateArgument = CType | Integer | Problem;

export interface Template {
  /** `use` is the template's name where the instance is asked for. */
  instance(given: readonly TemplateArgument[], use: Token): CType;
}

export type Meaning =
  | { readonly kind: 'type'; readonly type: CType }
  | { readonly kind: 'constant'; readonly value: Integer | Problem }
  | { readonly kind: 'namespace'; readonly scope: Scope }
  | { readonly kind: 'template'; readonly template: Template }
  | { readonly kind: 'function'; call(given: readonly Integer[], use: Token): Integer };

/** What a name means, and what that hangs on. */
export type Binding = Meaning & { readonly assumed?: Assumed };

export interface Variable {
  readonly type: CType;
  readonly assumed: Assumed;
}

/** A built-in name like this keeps its meaning when the header's own definition of it cannot be followed. */
export const STATES_WIDTH = /^_*(?:u_?|s|v)?(?:int|float|[usif]|le|be|REG)_?(?:least|fast)?(?:8|16|32|64|128)(?:_t)?$/i;

const classScopes = new WeakMap<Tagged, Scope>();

export class Scope {
  readonly names = new Map<string, Binding>();
  readonly tags = new Map<string, Tagged>();
  /** Variables and data members, which only `sizeof` and `decltype` ask for. In C, one may be named like a type. */
  readonly variables = new Map<string, Variable>();
  /** Base classes, and the namespaces that `using namespace` names. */
  readonly imports = new Set<Scope>();
  /** The tags and enumerators declared inside its structs, which C, unlike C++, lets the whole file see. */
  private nested: Scope | undefined;
  /** The scope of the built-in names, which encloses the file's. */
  readonly root: Scope;
  /** What qualifies a name that is declared here, such as `app::Logger::`. */
  readonly path: string;

  constructor(
    readonly kind: 'namespace' | 'class' | 'block',
    readonly parent?: Scope,
    name?: string,
  ) {
    this.root = parent?.root ?? this;
    this.path = `${parent?.path ?? ''}${name === undefined ? '' : `${name}::`}`;
  }

  /** The scope of a struct's, a union's or an enum's body. */
  static of(type: CType): Scope | undefined {
    const named = type.kind === 'realigned' ? type.type : type;
    if (named.kind !== 'tagged') return undefined;
    named.instantiate?.();
    return classScopes.get(named);
  }

  /** The nearest scope that is not a class, to which C gives all that a struct declares. */
  get outsideClasses(): Scope {
    return this.kind === 'class' && this.parent ? this.parent.outsideClasses : this;
  }

  get file(): Scope {
    return this.parent?.parent ? this.parent.file : this;
  }

  /** Searches this scope and those that it imports. */
  within<T>(pick: (scope: Scope) => T | undefined): T | undefined {
    if (this.imports.size === 0) return pick(this);
    const scopes = new Set<Scope>([this]);
    for (const scope of scopes) {
      const found = pick(scope);
      if (found !== undefined) return found;
      for (const imported of scope.imports) scopes.add(imported);
    }
    return undefined;
  }

  /** Searches from this scope outwards. */
  visible<T>(pick: (scope: Scope) => T | undefined): T | undefined {
    return this.within(pick) ?? (this.nested && pick(this.nested)) ?? this.parent?.visible(pick);
  }

  /** What a name means in this very scope. A tag will do for a type's name, as in C++. */
  own(name: string): Binding | undefined {
    const type = this.tags.get(name);
    return this.names.get(name) ?? (type && { kind: 'type', type });
  }

  find(name: string): Binding | undefined {
    return this.visible((scope) => scope.own(name));
  }

  namespace(name: string): Scope {
    const earlier = this.names.get(name);
    if (earlier?.kind === 'namespace') return earlier.scope;
    const scope = new Scope('namespace', this, name);
    const builtIn = this.root.names.get(name);
    if (builtIn?.kind === 'namespace') scope.imports.add(builtIn.scope);
    this.names.set(name, { kind: 'namespace', scope });
    return scope;
  }

  /** The type that `struct tag` names where no body follows. `isAlone` is set when that is the whole declaration. */
  mention(keyword: Token, tag: Token, isAlone: boolean): Tagged {
    const own = (scope: Scope): Tagged | undefined => scope.tags.get(tag.text);
    const found = isAlone ? own(this) : this.visible(own);
    const builtIn = own(this.root);
    if (found && (found !== builtIn || this.outsideClasses === this.root)) return found;
    // A built-in struct stands in until the header gives the tag a body of its own.
    const type = (isAlone ? this : this.outsideClasses).declare(keyword, tag);
    return Object.assign(type, { definition: builtIn?.definition, assumed: builtIn?.assumed });
  }

  /** The type that a body is about to define. It comes spoiled when its tag already has another body. */
  open(keyword: Token, tag: Token | undefined, isCpp: boolean): Tagged {
    const outer = tag && !isCpp ? this.outsideClasses.tags.get(tag.text) : undefined;
    const earlier = (tag && this.tags.get(tag.text)) ?? (outer?.opened ? undefined : outer);
    const type = earlier && !earlier.opened ? earlier : this.declare(keyword, tag);
    const place = tag ?? keyword;
    type.definition = earlier?.opened && !samePlace(earlier, { place }) ? twice(place) : undefined;
    if (tag && this.kind === 'class') this.shared().tags.set(tag.text, type);
    classScopes.set(type, new Scope('class', this, tag?.text));
    return Object.assign(type, { opened: true, place });
  }

  /**
   * Defines a typedef, and gives the type that the name then stands for, which is a spoiled one if the name already
   * meant another.
   */
  defineType(name: Token, type: CType, assumed: Assumed): CType {
    const earlier = typeOf(this.names.get(name.text));
    const builtIn = typeOf(this.root.names.get(name.text));
    const width = STATES_WIDTH.test(name.text);
    if (builtIn && width && type.kind === 'sizeless') type = builtIn;
    else if (builtIn?.kind === 'integer' && type.kind === 'integer' && builtIn.size === type.size) {
      // The name says more than its definition: `__be16` is big-endian, and an array of `int8_t` is not text.
      type = { ...type, endian: builtIn.endian, character: builtIn.character };
    } else if (builtIn?.kind === 'integer' && type.kind === 'integer' && (width || /WORD|LONG$/.test(name.text))) {
      assumed = joined(assumed, [`The header makes ${name.text} ${type.size * 8} bits wide here: check the ABI.`]);
    }
    if (earlier && !agree(earlier, type, name)) {
      const problem = twice(name);
      const isComposite = type.kind === 'tagged' && type.keyword !== 'enum';
      type = isComposite ? { ...(type as Tagged), tag: undefined, definition: problem } : { kind: 'sizeless', problem };
    }
    this.names.set(name.text, { kind: 'type', type, assumed });
    return type;
  }

  /** Takes back a typedef whose declaration was not understood. `type` gives the reason when it is used. */
  spoilType(name: Token, type: CType): void {
    if (STATES_WIDTH.test(name.text) && this.root.names.has(name.text)) this.names.delete(name.text);
    else this.names.set(name.text, { kind: 'type', type });
  }

  defineConstant(name: Token, value: Integer | Problem, assumed = NOTHING): void {
    const earlier = this.names.get(name.text);
    const before = earlier?.kind === 'constant' ? earlier.value : undefined;
    const differs = before && (before instanceof Problem || value instanceof Problem || before.value !== value.value);
    this.names.set(name.text, { kind: 'constant', value: differs ? twice(name) : value, assumed });
  }

  /** An enumerator of a plain `enum`, which is declared beside its type. */
  defineEnumerator(name: Token, value: Integer | Problem, assumed = NOTHING): void {
    this.defineConstant(name, value, assumed);
    if (this.kind === 'class') this.shared().defineConstant(name, value, assumed);
  }

  private shared(): Scope {
    return (this.outsideClasses.nested ??= new Scope('block'));
  }

  private declare(keyword: Token, tag: Token | undefined): Tagged {
    const type: Tagged = {
      kind: 'tagged',
      keyword: keyword.text,
      tag: tag?.text,
      place: tag ?? keyword,
      opened: false,
    };
    if (tag) this.tags.set(tag.text, type);
    return type;
  }
}

export function typeOf(binding: Binding | undefined): CType | undefined {
  return binding?.kind === 'type' ? binding.type : undefined;
}

export function twice(name: Token): Problem {
  return new Problem(name, `${quoted(name.text)} is defined twice, and it is not known which one is meant.`);
}

/** A file with no include guard that is read again defines the same things at the same places. */
function samePlace({ place: a }: Pick<Tagged, 'place'>, { place: b }: Pick<Tagged, 'place'>): boolean {
  return a.source !== b.source && a.source.name === b.source.name && a.from === b.from;
}

function agree(a: CType, b: CType, use: Token): boolean {
  const left = innermost(a);
  const right = innermost(b);
  if (left.kind === 'tagged' && right.kind === 'tagged') {
    if (left !== right && !samePlace(left, right)) return false;
  } else if (left.kind !== right.kind || ('signed' in left && 'signed' in right && left.signed !== right.signed)) {
    return false;
  }
  const [first, second] = [a, b].map((type) => attempt(() => extentOf(type, use)));
  if (first instanceof Problem || second instanceof Problem) return true;
  return first.size === second.size && first.align === second.align;
}
