/**
 * The only place where Bytegrid makes source code. Code is put together from our own template literals and from whole
 * numbers, and there is no way to put a string into it: names and all else reach a generated function as values.
 */

/** A piece of JavaScript. */
export class Code {
  readonly #text: string;

  /** Code should be made with the tag `js`, and not with this constructor. */
  constructor(literals: TemplateStringsArray, parts: Part[]) {
    this.#text = parts.reduce<string>((text, part, i) => text + Code.#textOf(part) + literals[i + 1], literals[0]);
  }

  static #textOf(part: Part): string {
    if (Array.isArray(part)) return part.map(Code.#textOf).join('');
    if (part instanceof Code) return part.#text;
    if (typeof part === 'boolean' || Number.isSafeInteger(part)) return String(part);
    throw new TypeError('Only whole numbers, booleans and code can be put into code.');
  }

  toString(): string {
    return this.#text;
  }
}

type Part = Code | Code[] | number | boolean;

export function js(literals: TemplateStringsArray, ...parts: Part[]): Code {
  return new Code(literals, parts);
}

export function joined(items: Code[], separator = js`, `): Code {
  return js`${items.map((item, i) => (i === 0 ? item : js`${separator}${item}`))}`;
}

/** Numbers each program, as engines would let programs with the same text share what they learn of its values. */
let programCount = 0;

/** The declarations and the values that one generated function uses. */
export class Program {
  readonly #values = new Map<unknown, Code>();
  readonly #declarations: Code[] = [];
  #nameCount = 0;

  /** Gives an identifier that is not yet in use. */
  newName(): Code {
    return js`v${this.#nameCount++}`;
  }

  /** Gives the identifier by which the code can use a value. */
  constant(value: unknown): Code {
    const name = this.#values.get(value) ?? this.newName();
    this.#values.set(value, name);
    return name;
  }

  declare(code: Code): void {
    this.#declarations.push(code);
  }

  evaluate(expression: Code): unknown {
    const names = joined([...this.#values.values()]);
    const body = js`'use strict'; const [${names}] = values; ${this.#declarations} return ${expression}; // ${programCount++}`;
    return functionOf(body)([...this.#values.keys()]);
  }
}

function functionOf(body: Code): (values: unknown[]) => unknown {
  // eslint-disable-next-line no-new-func -- A Code holds nothing but our own literals and numbers.
  return new Function('values', body.toString()) as (values: unknown[]) => unknown;
}

let isAllowed: boolean | undefined;

/** A content security policy or a flag of Node may forbid it. It is tried only once, as a browser reports each try. */
export function mayGenerateCode(): boolean {
  try {
    return (isAllowed ??= functionOf(js`return true;`)([]) === true);
  } catch {
    return (isAllowed = false);
  }
}
