import { quoted } from '../../layout/wording';
import type { Integer } from '../constant';
import type { Token } from '../lexer';
import { attempt, Problem } from '../problem';
import { type CType, extentOf, innermost, type Tagged } from '../types';

/** A built-in name like this keeps its meaning when the header's own definition of it cannot be followed. */
const STATES_WIDTH = /^_*(?:u_?|s)?(?:int|[usi]|le|be)(?:8|16|32|64)(?:_t)?$/i;

/** The names that a header has declared so far. C++ namespaces and classes share this one scope. */
export class Scope {
  readonly typedefs = new Map<string, CType>();
  readonly tags = new Map<string, Tagged>();
  readonly constants = new Map<string, Integer | Problem>();
  /** The header's own structs and unions, in the order in which their bodies start. */
  composites: Tagged[] = [];
  /** What a user should know about a typedef, by the type that it stands for. */
  readonly remarks = new Map<CType, string>();
  /** The first variable of each struct that has no other name. */
  readonly variables = new Map<CType, string>();
  firstProblem: Problem | undefined;
  private builtIn = { typedefs: new Map<string, CType>(), tags: new Map<string, Tagged>() };

  /** Makes all that is declared so far a fallback, which the header may declare again. */
  sealBuiltIns(): void {
    this.builtIn = { typedefs: new Map(this.typedefs), tags: new Map(this.tags) };
    this.typedefs.clear();
    this.tags.clear();
    this.composites = [];
  }

  /** A tag will do, as in C++. */
  typeNamed(name: string): CType | undefined {
    return this.typedefs.get(name) ?? this.tags.get(name) ?? this.builtIn.typedefs.get(name);
  }

  /** A built-in struct stands in until the header gives the tag a body of its own. */
  mention(keyword: Token, tag: Token): Tagged {
    const definition = this.builtIn.tags.get(tag.text)?.definition;
    return this.tags.get(tag.text) ?? Object.assign(this.declare(keyword, tag), { definition });
  }

  /** The type that a body is about to define. It comes spoiled when its tag already has another body. */
  open(keyword: Token, tag: Token | undefined): Tagged {
    const earlier = tag && this.tags.get(tag.text);
    const type = earlier && !earlier.opened ? earlier : this.declare(keyword, tag);
    const place = tag ?? keyword;
    type.definition = earlier?.opened && !samePlace(earlier, { place }) ? twice(place) : undefined;
    if (keyword.text !== 'enum') this.composites.push(type);
    return Object.assign(type, { opened: true, place });
  }

  defineType(name: Token, type: CType): void {
    const earlier = this.typedefs.get(name.text);
    const builtIn = this.builtIn.typedefs.get(name.text);
    const width = STATES_WIDTH.test(name.text);
    if (builtIn && width && type.kind === 'sizeless') type = builtIn;
    else if (builtIn?.kind === 'integer' && type.kind === 'integer' && builtIn.size === type.size) {
      // The name says more than its definition: `__be16` is big-endian, and an array of `int8_t` is not text.
      type = { ...type, endian: builtIn.endian, character: builtIn.character };
    } else if (builtIn?.kind === 'integer' && type.kind === 'integer' && (width || /WORD|LONG$/.test(name.text))) {
      type = { ...type };
      this.remarks.set(type, `The header makes ${name.text} ${type.size * 8} bits wide here: check the ABI.`);
    }
    if (earlier && !agree(earlier, type, name)) {
      const problem = twice(name);
      if (type.kind !== 'tagged' || type.keyword === 'enum') type = { kind: 'sizeless', problem };
      else this.composites.push((type = { ...type, tag: undefined, definition: problem }));
    }
    this.typedefs.set(name.text, type);
  }

  /** Takes back a typedef whose declaration was not understood. `type` gives the reason when it is used. */
  spoilType(name: Token, type: CType): void {
    if (STATES_WIDTH.test(name.text) && this.builtIn.typedefs.has(name.text)) this.typedefs.delete(name.text);
    else this.typedefs.set(name.text, type);
  }

  defineConstant(name: Token, value: Integer | Problem): void {
    const earlier = this.constants.get(name.text);
    const differs =
      earlier && (earlier instanceof Problem || value instanceof Problem || earlier.value !== value.value);
    this.constants.set(name.text, differs ? twice(name) : value);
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

function twice(name: Token): Problem {
  return new Problem(name, `${quoted(name.text)} is defined twice, and it is not known which one is meant.`);
}

/** A file with no include guard that is read again defines the same things at the same places. */
function samePlace({ place: a }: Pick<Tagged, 'place'>, { place: b }: Pick<Tagged, 'place'>): boolean {
  return a.source !== b.source && a.source.name === b.source.name && a.from === b.from;
}

function agree(a: CType, b: CType, use: Token): boolean {
  const [left, right] = [innermost(a), innermost(b)];
  if (left.kind === 'tagged' && right.kind === 'tagged') {
    if (left !== right && !samePlace(left, right)) return false;
  } else if (left.kind !== right.kind || ('signed' in left && 'signed' in right && left.signed !== right.signed)) {
    return false;
  }
  const [first, second] = [a, b].map((type) => attempt(() => extentOf(type, use)));
  if (first instanceof Problem || second instanceof Problem) return true;
  return first.size === second.size && first.align === second.align;
}
