import { quoted } from '../../messages/wording';
import { type Assumed, type Assumption, joined, NOTHING, type Switch } from '../assumption';
import type { Build } from '../build';
import { PLATFORM_HEADER, SDK_HEADER, SETTLED_NAME, SYSTEM_HEADERS } from '../builtins';
import type { Integer } from '../constant';
import { Lexer, spelling, type Token, tokenAt, tokensOf } from '../lexer';
import { checkLimit } from '../limits';
import { errorAt, type Place, Problem, type SourceText, sourceText } from '../problem';
import { evaluateCondition } from './condition';
import { Conditionals, type SkippedBranch, type Verdict } from './conditionals';
import { type Macro, type Macros, readMacro } from './macros';
import { type PackingState, suggestsEnd, suggestsPacking } from './packing';
import { defineGccPacked, predefinedMacros } from './predefined';

export interface Included {
  /** What messages call the file. It is the same whenever the file is the same. */
  readonly name: string;
  readonly text: string;
  /** A sentence that says how the file was chosen, if others of its name would have done too. */
  readonly assumed?: string;
}

/** Gives the header that `#include` names in the file `from` (undefined for the first file), if there is one to be had. */
export type ReadInclude = (name: string, from: string | undefined) => Included | undefined;

export interface UnreadInclude {
  readonly name: string;
  /** The file with the `#include`, as `ReadInclude` takes it. */
  readonly from: string | undefined;
  /** The headers of the system and of well-known SDKs are not expected to be there. */
  readonly isOwn: boolean;
}

export interface Includes {
  readInclude?: ReadInclude;
  /** Headers that are read before the first line, as with a compiler's `-include`. */
  prelude?: readonly Included[];
}

interface OpenFile {
  readonly lexer: Lexer;
  readonly conditionals: Conditionals;
  /** The macro of an `#ifndef` that has held all of the file so far; null when there is none such. */
  guard?: string | null;
  atLineStart: boolean;
}

const GUARD_NAME = /_H(?:PP|H|XX)?_*$|INCLUDED|_GUARD_*$/i;
const CONFIGURATION = /(?:conf|cfg|option|setting|feature|target|board|platform|defines)[^/]*$/i;

/** Reads a header and its includes, obeys the directives, and gives the tokens that are left, not yet expanded. */
export class DirectiveReader {
  readonly macros: Macros;
  /** The names in all `#include` lines that were reached. */
  readonly includes = new Set<string>();
  readonly unread = new Map<string, UnreadInclude>();
  /** The `#error` lines that were reached. */
  readonly errors: string[] = [];
  readonly skippedBranches: SkippedBranch[] = [];
  /** The assumptions under which the last token was read. */
  assumed = NOTHING;
  /** What it hangs on that text was left out before that token. Whoever takes the token clears it. */
  skipped = NOTHING;
  private lastUnread: string | undefined;
  private unreadConfiguration: string | undefined;
  private readonly switches = new Map<string, Switch>();
  /** The names that a branch which was left out would have defined, with what that hangs on. */
  private readonly nearlyDefined = new Map<string, Assumed>();
  private readonly files: OpenFile[] = [];
  private readonly prelude: Included[];
  /** Tokens that a directive left behind, in reverse. */
  private queue: Token[] = [];
  /** Files that need not be read again: always, or while their guard is defined. */
  private readonly once = new Map<string | undefined, string | true>();
  private readonly pushedMacros = new Map<string, (Macro | null)[]>();
  readonly counts = { characters: 0, tokens: 0, includes: 0 };

  constructor(
    private readonly source: SourceText,
    private readonly build: Build,
    private readonly constants: ReadonlyMap<string, Integer>,
    private readonly packing: PackingState,
    private readonly given: Includes,
  ) {
    const start = { source, from: 0, to: 0 };
    this.macros = predefinedMacros(build, start);
    this.prelude = [...(given.prelude ?? [])];
    this.open(source, start, undefined, NOTHING);
  }

  next(): Token | undefined {
    for (let file; this.queue.length === 0 && (file = this.files.at(-1));) {
      const first = this.files.length === 1 ? this.prelude.shift() : undefined;
      if (first) {
        this.enter(first, { source: this.source, from: 0, to: 0 }, undefined, NOTHING);
        continue;
      }
      const { lexer, conditionals } = file;
      const token = lexer.next();
      const startsLine = file.atLineStart;
      file.atLineStart = !token;
      if (!token) {
        if (!lexer.nextLine()) this.close(file);
      } else if (startsLine && token.text === '#') this.directive(file);
      else if (conditionals.isReading) {
        if (conditionals.depth === 0) file.guard = null;
        this.count('tokens', 1, token);
        token.doubt = conditionals.doubt;
        this.assumed = conditionals.assumed;
        return token;
      } else if (startsLine) this.skipped = joined(this.skipped, conditionals.assumed);
    }
    return this.queue.pop();
  }

  private open(source: SourceText, place: Place, doubt: Problem | undefined, assumed: Assumed): void {
    checkLimit('includeDepth', this.files.length, place);
    this.count('characters', source.text.length, place);
    const conditionals = new Conditionals({ doubt, assumed }, this.skippedBranches);
    this.files.push({ lexer: new Lexer(source), conditionals, atLineStart: true });
  }

  private close({ conditionals, lexer, guard }: OpenFile): void {
    const { opening, isReading } = conditionals;
    // Text is often pasted without the last line of its include guard, which loses nothing.
    if (opening && !isReading) throw errorAt(opening, `This #${opening.text} has no #endif.`);
    const { name } = lexer.source;
    if (guard && !this.once.has(name)) this.once.set(name, guard);
    this.files.pop();
  }

  private directive(file: OpenFile): void {
    const { lexer, conditionals } = file;
    const name = lexer.next();
    if (!name) return;
    const isConditional = /^(?:(?:el)?if(?:n?def)?|else|endif)$/.test(name.text);
    const { doubt, assumed, isReading } = conditionals;
    if (!isConditional && !isReading && assumed.length === 0) return;
    const rest: Token[] = [];
    for (let token; (token = lexer.next()); rest.push(token)) this.count('tokens', 1, token);
    if (conditionals.depth === 0) {
      file.guard = file.guard === undefined && name.text === 'ifndef' ? rest[0]?.text : null;
    }
    this.assumed = assumed;
    if (isConditional) this.branch(file, name, rest);
    else if (!isReading) this.passOver(name, rest, assumed);
    else if (name.text === 'define' || name.text === 'undef') this.define(name, rest, conditionals);
    else if (name.text === 'include' || name.text === 'import') this.include(name, rest, conditionals);
    else if (name.text === 'pragma') this.pragma(name, rest, doubt);
    else if (name.text === 'error' && !doubt) {
      this.errors.push(spelling(rest));
      this.seam(new Problem(name, `The header stops here with #error ${quoted(spelling(rest))}.`));
    } else if (name.kind === 'word' && !/^(?:error|warning|line|ident|include_next|(?:end)?region)$/.test(name.text)) {
      this.seam(new Problem(name, `${quoted(`#${name.text}`)} is not understood.`));
    }
  }

  /** What a directive would have changed, had an assumption not left it out, hangs on that assumption. */
  private passOver(directive: Token, rest: Token[], assumed: Assumed): void {
    const subject = rest[0]?.text;
    const written = spelling(rest);
    if (directive.text === 'define' || directive.text === 'undef') {
      const macro = this.macros.defined.get(subject);
      if (macro) this.macros.defined.set(subject, { ...macro, assumed: joined(assumed, macro.assumed) });
      else this.nearlyDefined.set(subject, joined(assumed, this.nearlyDefined.get(subject)));
    } else if (directive.text === 'pragma' && subject === 'pack') this.packing.passOver(written, assumed);
    else if (directive.text === 'include') {
      this.skipped = joined(this.skipped, assumed);
      if (suggestsPacking(written.replace(/\d/, ''))) this.packing.passOver(suggestsEnd(written) ? 'pop' : '', assumed);
    }
  }

  private define(directive: Token, [name, ...rest]: Token[], { doubt, assumed, opening }: Conditionals): void {
    if (!name) return;
    const { defined } = this.macros;
    const isEmptyFallback = opening?.text === 'ifndef' && rest.length === 0 && !defined.has(name.text);
    if (isEmptyFallback && /PACKED_*$/i.test(name.text) && this.lastUnread) {
      // An empty fallback of this name is there for the machines on which an include does not pack.
      const message = `${quoted(name.text)} may be defined in ${quoted(this.lastUnread)}, which could not be read.`;
      doubt ??= new Problem(name, `${message} Define it as your build does.`);
    }
    if (directive.text === 'define') defined.set(name.text, { ...readMacro(rest, doubt), assumed });
    else defined.set(name.text, doubt ? readMacro([name], doubt) : null);
  }

  private branch(file: OpenFile, name: Token, rest: Token[]): void {
    const { conditionals } = file;
    if (!name.text.startsWith('if')) {
      if (conditionals.depth === 0 && name.text !== 'endif') throw errorAt(name, `This #${name.text} has no #if.`);
      if (conditionals.depth === 0) return this.seam(new Problem(name, 'This #endif has no #if.'));
      if (conditionals.depth === 1 && name.text !== 'endif') file.guard = null;
    }
    const undecided = conditionals.step(name, () => this.test(name, rest));
    if (undecided) this.seam(undecided);
  }

  private test(directive: Token, rest: Token[]): Verdict {
    const { macros, constants, build } = this;
    const add = (...more: Assumption[]): void => void (macros.assumed = joined(macros.assumed, more));
    const assume = (name: Token): void => {
      const role = roleOf(directive, rest, name);
      const isSettled = SETTLED_NAME.test(name.text) || (name.text === '__cplusplus' && build.language === 'c');
      if (role === 'guard' || isSettled) return;
      add(...(this.nearlyDefined.get(name.text) ?? [this.switchFor(name, role === 'default')]));
    };
    const hasInclude = (operand: string, place: Token): boolean => {
      const name = includeName(operand);
      this.count('includes', 1, place);
      if (PLATFORM_HEADER.test(name) || SYSTEM_HEADERS.has(name)) return true;
      const isThere = this.given.readInclude?.(name, includerOf(place)) !== undefined;
      if (!isThere) add(`The build is taken to have had no ${quoted(name)}, which __has_include asks about.`);
      return isThere;
    };
    const outer = macros.assumed;
    macros.assumed = NOTHING;
    const { signedChar } = build.target;
    const holds = evaluateCondition(directive, rest, { macros, constants, signedChar, assume, hasInclude });
    const { assumed } = macros;
    macros.assumed = outer;
    return { holds, assumed };
  }

  private switchFor(name: Token, hasDefault: boolean): Switch {
    const mayBeIn = hasDefault || /^_[A-Z_]/.test(name.text) ? undefined : this.unreadConfiguration;
    const key = `${name.text} ${mayBeIn}`;
    const made = this.switches.get(key) ?? { name: name.text, place: name, mayBeIn };
    this.switches.set(key, made);
    return made;
  }

  private include(directive: Token, rest: Token[], { doubt, assumed }: Conditionals): void {
    const outer = this.macros.assumed;
    const operand = rest[0]?.kind === 'word' ? this.macros.expandAll(rest) : rest;
    if (outer !== this.macros.assumed) assumed = joined(assumed, this.macros.assumed);
    this.macros.assumed = outer;
    const place = { ...directive, to: (rest.at(-1) ?? directive).to };
    const written = spelling(operand);
    const name = includeName(written);
    const local = !written.startsWith('<');
    this.count('includes', 1, place);
    this.includes.add(name);

    const windows = /^(?:pshpack(1|2|4|8|16)|poppack)\.h$/i.exec(name);
    if (windows) return this.pass(tokensOf(windows[1] ? `pack(push,${windows[1]})` : 'pack(pop)', place), place, doubt);
    if (name === 'sys/cdefs.h') defineGccPacked(this.macros, place);
    const standard = SYSTEM_HEADERS.has(name.toLowerCase());
    const from = includerOf(directive);
    const found = standard && !local ? undefined : this.given.readInclude?.(name, from);
    // A wrapper names the system's header of its own name, which is not itself.
    if (found && (local || found.text !== directive.source.text)) {
      this.enter(found, place, doubt ?? operand[0].doubt, assumed);
    } else if (!standard) {
      const isOwn = !SDK_HEADER.test(name) && !(PLATFORM_HEADER.test(name) && (!local || name.endsWith('.h')));
      if (!this.unread.has(name)) this.unread.set(name, { name, from, isOwn });
      this.lastUnread = name;
      if (isOwn && CONFIGURATION.test(name)) this.unreadConfiguration ??= name;
      if (!suggestsPacking(name)) return this.seam(new Problem(place, `${quoted(name)} could not be read.`));
      const problem = new Problem(place, `${quoted(name)} could not be read, and may change how structs are packed.`);
      this.pass(tokensOf(suggestsEnd(name) ? 'pack(pop)' : 'pack(push)', place), place, problem);
    }
  }

  private enter(file: Included, place: Place, doubt: Problem | undefined, assumed: Assumed): void {
    const guard = this.once.get(file.name);
    if (guard === true || (guard !== undefined && this.macros.defined.get(guard))) return;
    const all = file.assumed === undefined ? assumed : joined(assumed, [file.assumed]);
    this.open(sourceText(file.name, file.text, place), place, doubt, all);
  }

  private pragma(directive: Token, rest: Token[], doubt: Problem | undefined): void {
    const name = rest[2]?.text.slice(1, -1);
    const stack = this.pushedMacros.get(name) ?? [];
    if (rest[0]?.text === 'once') this.once.set(directive.source.name, true);
    else if (rest[0]?.text === 'push_macro') {
      stack.push(this.macros.defined.get(name) ?? null);
      this.pushedMacros.set(name, stack);
    } else if (rest[0]?.text === 'pop_macro') {
      if (stack.length > 0) this.macros.defined.set(name, stack.pop() ?? null);
    } else this.pass(rest, directive, doubt);
  }

  /** Hands a pragma on in the form that a macro would make it, so that the two kinds take effect in order. */
  private pass(pragma: Token[], place: Place, doubt: Problem | undefined): void {
    const operator = { ...tokenAt(place, 'word', '_Pragma'), doubt };
    const text = tokenAt(pragma[0] ?? place, 'string', JSON.stringify(spelling(pragma)));
    this.queue = [tokenAt(place, 'symbol', ')'), text, tokenAt(place, 'symbol', '('), operator];
  }

  private seam(problem: Problem): void {
    this.queue = [{ ...tokenAt(problem.place, 'seam', ''), doubt: problem }];
  }

  private count(name: keyof typeof this.counts, more: number, place: Place): void {
    checkLimit(name, (this.counts[name] += more), place);
  }
}

function includeName(operand: string): string {
  return /^(?:"([^"]*)"|<([^>]*)>)/.exec(operand)?.slice(1).join('') ?? operand;
}

function includerOf({ source }: Place): string | undefined {
  return source.includedAt && source.name;
}

const DEFINITION_REACH = 1000;

/**
 * Tells a switch from the two other uses of `#ifndef NAME`, in which the definition of that name soon follows. An
 * include guard assumes nothing, and neither does the fallback for an attribute. A default is taken at its word.
 */
function roleOf(directive: Token, rest: Token[], name: Token): 'guard' | 'default' | 'switch' {
  const asksAbsence = directive.text === 'ifndef' || (rest[0].text === '!' && rest[1]?.text === 'defined');
  if (!asksAbsence) return 'switch';
  if (GUARD_NAME.test(name.text)) return 'guard';
  const following = name.source.code.slice(name.to, name.to + DEFINITION_REACH);
  for (const [, defined, body] of following.matchAll(/#[ \t]*define[ \t]+(\w+)([^\r\n]*)/g)) {
    if (defined !== name.text) continue;
    const isGuard = /^\s*(?:\/[/*].*)?$/.test(body) && !/PACK|ALIGN/i.test(defined);
    return isGuard || /__attribute|_Pragma/.test(body) ? 'guard' : 'default';
  }
  return 'switch';
}
