import type { Target } from '../abi';
import type { Cursor } from '../cursor';
import type { Token } from '../lexer';
import type { Preprocessed } from '../preprocess/preprocess';
import type { Problem } from '../problem';
import type { CType, Tagged } from '../types';
import type { Attributes } from './attributes';
import type { Scope } from './scope';

/** What every part of the parser works with. */
export interface Parser {
  readonly cursor: Cursor;
  readonly scope: Scope;
  readonly target: Target;
  readonly header: Preprocessed;
  /** The types that the declaration being read has given a body. */
  defined: Tagged[];
  /** The typedefs that it has declared, and the constants. */
  declared: Token[];
  enumerators: Token[];
  /** The types that it has taken the size of. */
  measured: Tagged[];
  /** An unknown macro earlier on that may have turned packing on. */
  packingDoubt?: Problem;
  /**
   * C's grammar leads back to itself in these two places: a body holds specifiers, and an expression or an attribute
   * may hold a type. The parts within reach them here, so that the modules import each other one way.
   */
  readSpecifiers(): Specifiers;
  readTypeName(stop?: string): CType;
}

export interface Specifiers {
  readonly type: CType;
  readonly attributes: Attributes;
  /** `typedef`, `static`, `const` and the like. */
  readonly qualifiers: Set<string>;
  /** The name of the type, when no such type is known. */
  readonly unknown?: Token;
  /** Whether the type is a struct, union or enum whose body is right here. */
  readonly hasBody: boolean;
}
