/** Reads data description entries into a tree of items, after the Enterprise COBOL Language Reference. */
import { quoted } from '../../messages/wording';
import type { Fail, Span } from '../text-place';
import { checkLimit } from './limits';
import { type Picture, readPicture } from './picture';
import { type Usage, USAGES } from './usage';
import type { Word } from './words';

export interface Item {
  level: number;
  /** The name is absent for FILLER. */
  name?: string;
  place: Span;
  parent?: Item;
  children: Item[];
  picture?: Picture;
  usage?: Usage;
  sign?: { isLeading: boolean; isSeparate: boolean };
  isSynchronized?: boolean;
  redefines?: Word;
  /** `counter` is the name after DEPENDING ON, followed by the names that qualify it. */
  occurs?: { most: number; counter?: Word[] };
  conditions: Condition[];
}

/** An entry of level 88, which names some values of the item before it. */
export interface Condition {
  name: string;
  values: { first: Word; last?: Word }[];
}

/** The record of a copybook that has no level 01, because the program that copies it writes that line. */
const IMPLIED_RECORD = 'RECORD';

const NAME = /^(?=.*\p{L})[\p{L}\d_:#@$()-]{1,200}$/u;
const CLAUSES =
  /^(PIC(TURE)?|USAGE|REDEFINES|OCCURS|VALUES?|SIGN|LEADING|TRAILING|SYNC(HRONI[SZ]ED)?|JUST(IFIED)?|BLANK|IS|EXTERNAL|GLOBAL|VOLATILE|BASED|INDEXED|ASCENDING|DESCENDING|DEPENDING|GROUP-USAGE|RENAMES)$/;
const FIGURATIVE = /^(ZERO(E?S)?|SPACES?|(HIGH|LOW)-VALUES?|QUOTES?|NULLS?|[-+]?[\d.,]*\d(E[-+]?\d+)?)$/;

export function readItems(words: Word[], fail: Fail): Item[] {
  return new EntryReader(words, fail).records();
}

class EntryReader {
  #at = 0;
  #count = 0;

  constructor(
    private readonly words: Word[],
    private readonly fail: Fail,
  ) {}

  records(): Item[] {
    const records: Item[] = [];
    let last: Item | undefined;
    // Of a whole program, only the data division is read.
    this.#at = this.words.findIndex((_, at) => this.#upper(at) === 'DATA' && this.#upper(at + 1) === 'DIVISION');
    this.#at = Math.max(0, this.#at);
    while (this.#at < this.words.length && this.#upper() !== 'PROCEDURE') {
      if (this.#skipOther()) continue;
      const place = this.#next('a level number');
      const level = /^\d\d?$/.test(place.text) && place.kind === 'word' ? Number(place.text) : 0;
      checkLimit('items', ++this.#count, (message) => this.fail(place, message));
      if (level === 88)
        (last ?? this.fail(place, 'Level 88 needs an item before it.')).conditions.push(this.#condition());
      else if (level === 66 || level === 78) this.#skipSentence();
      else if ((level >= 1 && level <= 49) || level === 77) {
        const item = this.#item(level === 77 ? 1 : level, place);
        if (item.level === 1) records.push(item);
        else
          this.#attach(
            item,
            last ?? (records[0] = { level: 1, name: IMPLIED_RECORD, place, children: [], conditions: [] }),
          );
        last = item;
      } else this.fail(place, `A level number from 01 to 49, 66, 77 or 88 was expected, not ${quoted(place.text)}.`);
    }
    return records;
  }

  /** Passes over a sentence that describes no storage, and tells whether there was one. */
  #skipOther(): boolean {
    const word = this.#upper();
    const isInclude =
      word === 'COPY' || word === '++INCLUDE' || (word === 'EXEC' && this.#upper(this.#at + 2) === 'INCLUDE');
    if (isInclude)
      this.fail(this.words[this.#at], 'Other copybooks are not read. Put the text of that one in its place.');
    const isHeading = /^(DIVISION|SECTION)$/.test(this.#upper(this.#at + 1)) && !/^\d+$/.test(word);
    if (word === 'EXEC') while (this.#at < this.words.length && !this.#take('END-EXEC')) this.#at++;
    else if (isHeading || /^(FD|SD|\.)$/.test(word)) this.#skipSentence();
    else return false;
    return true;
  }

  #skipSentence(): void {
    while (this.#at < this.words.length && this.words[this.#at].kind !== 'period') {
      // A missing period must not swallow the next item in silence.
      if (/^PIC(TURE)?$/.test(this.#upper())) this.fail(this.words[this.#at], 'A period is missing before this item.');
      this.#at++;
    }
    this.#at++;
  }

  #attach(item: Item, last: Item): void {
    let parent = last;
    while (parent.level >= item.level && parent.parent) parent = parent.parent;
    if (parent.picture) {
      this.fail(
        item.place,
        `This lies under ${quoted(parent.name ?? 'FILLER')}, which has a PICTURE and so is no group.`,
      );
    }
    item.parent = parent;
    parent.children.push(item);
    let depth = 0;
    for (let above: Item | undefined = parent; above; above = above.parent) depth++;
    checkLimit('nesting', depth, (message) => this.fail(item.place, message));
  }

  #item(level: number, levelWord: Word): Item {
    const item: Item = { level, place: levelWord, children: [], conditions: [] };
    if (!this.#take('FILLER') && this.#isName()) {
      const word = this.#name();
      item.name = word.text;
      item.place = word;
    }
    while (this.#at < this.words.length && !this.#take('.')) this.#clause(item);
    return item;
  }

  #clause(item: Item): void {
    const word = this.words[this.#at];
    const once = (known: unknown): void => {
      if (known !== undefined) this.fail(word, 'The item already has this clause. Is a period missing?');
    };
    if (this.#take('PIC', 'PICTURE')) {
      once(item.picture);
      this.#take('IS');
      const written = this.#next('the symbols of the PICTURE');
      item.picture = readPicture(written.text, (message) => this.fail(written, message));
    } else if (this.#take('REDEFINES')) {
      once(item.redefines);
      item.redefines = this.#name();
    } else if (this.#take('OCCURS')) {
      once(item.occurs);
      item.occurs = this.#occurs();
    } else if (this.#take('USAGE', 'GROUP-USAGE') || USAGES.has(this.#upper())) {
      once(item.usage);
      item.usage = this.#usage();
    } else if (this.#take('SIGN') || /^(LEADING|TRAILING)$/.test(this.#upper())) {
      once(item.sign);
      this.#take('IS');
      const isLeading = this.#take('LEADING');
      if (!isLeading) this.#expect('TRAILING');
      item.sign = { isLeading, isSeparate: this.#take('SEPARATE') };
      this.#take('CHARACTER');
    } else if (this.#take('SYNC', 'SYNCHRONIZED', 'SYNCHRONISED')) {
      item.isSynchronized = true;
      this.#take('LEFT', 'RIGHT');
    } else if (this.#take('VALUE', 'VALUES')) {
      this.#take('IS', 'ARE');
      this.#literal();
    } else if (this.#take('JUST', 'JUSTIFIED')) this.#take('RIGHT');
    else if (this.#take('BLANK')) {
      this.#take('WHEN');
      this.#expect('ZERO', 'ZEROS', 'ZEROES');
    } else if (!this.#take('IS', 'EXTERNAL', 'GLOBAL', 'VOLATILE', 'BASED')) {
      const hint = /^\d\d?$/.test(word.text) ? ' Is a period missing before it?' : '';
      this.fail(word, `${quoted(word.text)} is not a clause that Bytegrid knows.${hint}`);
    }
  }

  #usage(): Usage {
    this.#take('IS');
    const usage = USAGES.get(this.#upper());
    const word = this.#next('a usage');
    if (!usage) this.fail(word, `${quoted(word.text)} is not a usage that Bytegrid knows.`);
    if (usage.kind !== 'native-integer') return usage;
    this.#take('SIGNED');
    return this.#take('UNSIGNED') ? { ...usage, isSigned: false } : usage;
  }

  #occurs(): Item['occurs'] {
    let most = this.#wholeNumber();
    const range = this.words[this.#at];
    const hasRange = this.#take('TO');
    if (hasRange) most = this.#wholeNumber();
    if (most === 0) this.fail(this.words[this.#at - 1], 'An item must be able to occur at least once.');
    this.#take('TIMES');
    let counter: Word[] | undefined;
    for (;;) {
      if (this.#take('DEPENDING')) {
        this.#take('ON');
        counter = this.#qualifiedName();
      } else if (this.#take('ASCENDING', 'DESCENDING', 'INDEXED')) {
        this.#take('KEY', 'BY');
        this.#take('IS');
        while (this.#isName()) this.#qualifiedName();
      } else break;
    }
    if (hasRange && !counter) this.fail(range, 'OCCURS with TO needs DEPENDING ON.');
    return { most, counter };
  }

  #condition(): Condition {
    const condition: Condition = { name: this.#name().text, values: [] };
    this.#expect('VALUE', 'VALUES');
    this.#take('IS', 'ARE');
    while (this.#at < this.words.length && !this.#take('.')) {
      if (/^(WHEN|FALSE)$/.test(this.#upper())) {
        this.#skipSentence();
        break;
      }
      const first = this.#literal();
      condition.values.push({ first, last: this.#take('THRU', 'THROUGH') ? this.#literal() : undefined });
    }
    return condition;
  }

  #literal(): Word {
    const isRepeated = this.#take('ALL');
    const isFigurative = FIGURATIVE.test(this.#upper());
    const word = this.#next('a value');
    if (word.kind !== 'literal' && !isFigurative) {
      this.fail(word, `A value was expected, not ${quoted(word.text)}. Is a period missing?`);
    }
    return isRepeated && word.kind === 'literal' ? { ...word, prefix: 'ALL' } : word;
  }

  #wholeNumber(): number {
    const word = this.#next('a number');
    return /^\d{1,9}$/.test(word.text)
      ? Number(word.text)
      : this.fail(word, `A number was expected, not ${quoted(word.text)}.`);
  }

  #qualifiedName(): Word[] {
    const names = [this.#name()];
    while (this.#take('OF', 'IN')) names.push(this.#name());
    return names;
  }

  #isName(): boolean {
    const word = this.#upper();
    return NAME.test(word) && !CLAUSES.test(word) && !USAGES.has(word) && !/^COMP(UTATIONAL)?-.$/.test(word);
  }

  #name(): Word {
    const isName = this.#isName();
    const word = this.#next('a name');
    return isName ? word : this.fail(word, `A name was expected, not ${quoted(word.text)}.`);
  }

  /** The word at a position, in capitals. A literal is never a keyword, so it gives the empty text. */
  #upper(at = this.#at): string {
    const word = this.words.at(at);
    return word && word.kind !== 'literal' ? word.text.toUpperCase() : '';
  }

  #take(...keywords: string[]): boolean {
    const isThere = keywords.includes(this.#upper());
    if (isThere) this.#at++;
    return isThere;
  }

  #expect(...keywords: string[]): void {
    if (this.#take(...keywords)) return;
    const word = this.#next(keywords[0]);
    this.fail(word, `${keywords[0]} was expected, not ${quoted(word.text)}.`);
  }

  #next(wanted: string): Word {
    return (
      this.words[this.#at++] ??
      this.fail(this.words[this.words.length - 1], `The text ends where ${wanted} was expected.`)
    );
  }
}
