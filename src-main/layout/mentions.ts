/** Tells, before a descriptor is compiled, what its expressions may refer to. It errs towards yes. */
import type { Amount, Descriptor } from './format';

const EXPRESSION_OPTIONS = ['if', 'at', 'from', 'count', 'size', 'value', 'scale', 'add', 'check', 'require'] as const;

function wordsIn(text: string): string[] {
  return text.toLowerCase().match(/[\w$\u0080-\uffff]+/g) ?? [];
}

export class Mentions {
  readonly #words = new Set<string>();

  constructor(descriptor: Descriptor, size?: Amount) {
    this.#add(size);
    this.#addFields(descriptor);
  }

  /** Takes the name of a field or a function, or a place such as `$index`. */
  has(name: string): boolean {
    return wordsIn(name).every((word) => this.#words.has(word));
  }

  #add(amount: Amount | undefined): void {
    if (typeof amount === 'string') for (const word of wordsIn(amount)) this.#words.add(word);
  }

  #addFields(descriptor: Descriptor): void {
    for (const [, type, options] of descriptor) {
      if (options) for (const option of EXPRESSION_OPTIONS) this.#add(options[option]);
      if (Array.isArray(type)) this.#addFields(type);
      else if (type.includes('[')) this.#add(type.slice(type.indexOf('[')));
    }
  }
}
