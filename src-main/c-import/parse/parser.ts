/** The state and the types that all parts of the parser share. */
import type { Endian } from '../../layout/format';
import type { Target } from '../abi';
import { type Assumed, joined } from '../assumption';
import type { Build } from '../build';
import type { Integer } from '../constant';
import type { TokenCursor } from '../token-cursor';
import type { Token } from '../lexer';
import type { Preprocessed } from '../preprocess/preprocess';
import type { Place, Problem } from '../problem';
import { type AlignRequest, type CType, type Extent, extentOf, innermost, type Tagged } from '../types';
import type { Binding, Scope } from './scope';

export interface Parser {
  readonly cursor: TokenCursor;
  readonly target: Target;
  readonly build: Build;
  readonly header: Preprocessed;
  readonly found: Findings;
  scope: Scope;
  /** The declaration being read. One inside a struct's body has a record of its own. */
  current: Declaration;
  /** An unknown macro earlier on that may have turned packing on. */
  packingDoubt?: Problem;
  /** How many instances of templates and calls of functions are being read, and the tokens of all so far. */
  readonly instances: { depth: number; tokens: number };
  /** Names with template arguments, by token index. Looking ahead would otherwise read nested ones exponentially often. */
  readonly readNames: Map<number, { scope: Scope; name: Name; end: number }>;
  /**
   * C's grammar leads back to itself in these places: a body holds specifiers, an expression or an attribute may hold
   * a type, and a name may hold either. The parts within reach them here, so that the modules import each other one way.
   */
  readSpecifiers(): Specifiers;
  readTypeName(stop?: string): CType;
  readInteger(inAngles?: boolean): Integer;
}

/** What the whole header holds, for the lists from which the user chooses. */
export interface Findings {
  /** The structs and unions, in the order in which their bodies start. Instances of templates are not among them. */
  readonly composites: { type: Tagged; scope: Scope }[];
  /** The tags that were used before they had a body, which they may never get. */
  readonly forward: { type: Tagged; scope: Scope }[];
  readonly typedefs: { name: string; scope: Scope }[];
  /** The first variable or member of each struct that has no other name. */
  readonly variables: Map<CType, string>;
  /** The enumerators and whole-number constants. Those of one enum have that enum as their `family`. */
  readonly constants: { name: Token; value: bigint; family?: Tagged }[];
  /** The tag or, if there is none, the keyword of each body that has been read. */
  readonly bodies: Set<Place>;
  firstProblem?: Problem;
}

export interface Declaration {
  /** The types that were given a body. */
  readonly defined: Tagged[];
  /** The typedef names that were declared. */
  readonly declared: Token[];
  readonly constants: { name: Token; scope: Scope }[];
  /** The types whose size was taken. */
  measured: Tagged[];
  /** What its own tokens, and the names that it has used so far, hang on. */
  assumed: Assumed;
}

/** A name as it is written, perhaps with qualifiers and template arguments. */
export interface Name {
  /** The last word of the name. */
  readonly token: Token;
  readonly binding: Binding | undefined;
  /** The scope that the name's qualifiers refer to. It is null if that is none that is known. */
  readonly owner?: Scope | null;
  /** The word that is not known, if it has no binding. */
  readonly unknown?: Token;
}

/** What a run of attributes says about layout. */
export interface Attributes {
  packed?: boolean;
  request?: AlignRequest;
  endian?: Endian;
  microsoft?: boolean;
  /** The size that `mode` gives an integer. */
  size?: number;
  /** Keil's and IAR's keyword `__packed`, which unlike gcc's attribute also works in front of `struct`. */
  packedKeyword?: boolean;
  /** Microsoft's `__declspec(align(n))`, which also works in front of `struct`. */
  declspec?: AlignRequest;
  problem?: Problem;
}

export interface Specifiers {
  readonly type: CType;
  readonly attributes: Attributes;
  /** The words such as `typedef`, `static` and `const`. */
  readonly qualifiers: Set<string>;
  /** The name of the type, when no such type is known. */
  readonly unknown?: Token;
  /** Whether the type is a struct, union or enum whose body is right here. */
  readonly hasBody: boolean;
}

/** Records that the declaration being read hangs on this too. */
export function assume({ current }: Parser, assumed: Assumed | undefined): void {
  current.assumed = joined(current.assumed, assumed);
}

/** The size of a type that the declaration being read holds by value or measures. */
export function useExtent(parser: Parser, type: CType, use: Place): Extent {
  const extent = extentOf(type, use);
  const core = innermost(type);
  if (core.kind === 'tagged') assume(parser, core.assumed);
  return extent;
}

export function inScope<T>(parser: Parser, scope: Scope, work: () => T): T {
  const outer = parser.scope;
  parser.scope = scope;
  try {
    return work();
  } finally {
    parser.scope = outer;
  }
}
