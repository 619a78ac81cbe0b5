/** A header as it reads for one build: its structs, each with the assumptions that it depends on. */
import { BytegridError, rangeIn } from '../messages/errors';
import { didYouMean, grouped, quoted } from '../messages/wording';
import { type Assumed, joined, switchesIn } from './assumption';
import { type Build, buildOf, type BuildOptions, isSameBuild } from './build';
import { Catalogue } from './catalogue';
import type { Token } from './lexer';
import { headerNotes, listed } from './notes';
import { readDeclarations } from './parse/declarations';
import type { Findings } from './parse/parser';
import { Scope } from './parse/scope';
import type { Includes } from './preprocess/directives';
import { preprocess, type Preprocessed } from './preprocess/preprocess';
import { attempt, errorAt, type Place, Problem, sourceText } from './problem';
import { systemScope } from './system-types';
import { type Composite, resolve } from './types';

export interface HeaderOptions extends BuildOptions, Includes {
  /** Whether the user has named the project's folder. A configuration that is not in it is then not waited for. */
  hasProject?: boolean;
}

export interface CStruct {
  readonly name: string;
  readonly place: Place;
  readonly composite: Composite;
  readonly assumed: Assumed;
}

const MOST_LISTED = 40;

export class Header {
  readonly build: Build;
  readonly preprocessed: Preprocessed;
  readonly findings: Findings;
  readonly catalogue: Catalogue;

  /** The constructor throws only when the header passes a limit or its `#if` lines do not pair up. */
  constructor(
    readonly text: string,
    readonly options: HeaderOptions,
  ) {
    const source = sourceText(options.fileName, text);
    // The language and the board show only once the includes are read, and then bear on how they are read.
    const first = buildOf(options);
    const draft = preprocess(source, first, options);
    this.build = buildOf(options, draft);
    this.preprocessed = isSameBuild(first, this.build) ? draft : preprocess(source, this.build, options);
    const scope = new Scope('namespace', systemScope(this.build, this.preprocessed));
    this.findings = readDeclarations(this.preprocessed, scope, this.build);
    this.catalogue = new Catalogue(this.findings);
  }

  /** Reads the same text again with some options changed. */
  with(change: HeaderOptions): Header {
    return new Header(this.text, { ...this.options, ...change });
  }

  /** Every struct and union that has a name, understood or not. */
  get structs(): string[] {
    return this.catalogue.entries.map(({ name }) => name);
  }

  /** Finds a struct or union by name, or the problem that spoils it. Gives undefined if the name is neither. */
  lookUp(name: string): CStruct | Problem | undefined {
    const named = this.catalogue.find(name);
    if (!named) return undefined;
    const type = named.type.kind === 'realigned' ? named.type.type : named.type;
    const place = type.kind === 'tagged' ? type.place : { source: this.preprocessed.source, from: 0, to: 0 };
    const composite = attempt(() => resolve(type, place));
    if (composite instanceof Problem) return composite;
    if (composite.kind !== 'composite' || type.kind !== 'tagged') return undefined;
    return { name, place, composite, assumed: joined(named.assumed, type.assumed) };
  }

  /** The struct of this name, or an error that says why there is none to be had. */
  struct(name: string): CStruct {
    const found = this.lookUp(name);
    if (!found) throw this.notFound(name);
    if (found instanceof Problem) throw errorAt(found.place, found.message);
    const awaited = this.options.hasProject ? [] : switchesIn(found.assumed).filter(({ mayBeIn }) => mayBeIn);
    if (awaited.length === 0) return found;
    const names = listed(awaited.map((each) => quoted(each.name)));
    const cause = `${names} may be defined in ${quoted(awaited[0].mayBeIn ?? '')}, which could not be read.`;
    throw errorAt(awaited[0].place, `${cause} Name the project's folder, or define or undefine each switch.`);
  }

  likeliest(): string {
    const entry = this.catalogue.likeliest();
    if (entry) return entry.name;
    const { source, tokens, skippedBranches } = this.preprocessed;
    const { firstProblem } = this.findings;
    const isBrace = ({ text }: Token): boolean => text === '{';
    const hasBody = tokens.some(
      ({ text }, i) => /^(?:struct|union)$/.test(text) && tokens.slice(i, i + 3).some(isBrace),
    );
    if (firstProblem && hasBody) throw errorAt(firstProblem.place, `${firstProblem.message} No struct could be read.`);
    const hiding = skippedBranches.filter(({ source: { code }, from, to }) => ANY_STRUCT.test(code.slice(from, to)));
    const names = switchesIn(hiding.flatMap(({ assumed }) => assumed)).map(({ name }) => quoted(name));
    const advice =
      names.length > 0 ? [`One is inside an #if: give the #define that it needs, for ${listed(names)}.`] : [];
    const subject = source.name === undefined ? 'The text' : quoted(source.name);
    const message = [`${subject} defines no struct or union.`, ...advice, ...headerNotes(this.preprocessed)].join(' ');
    throw new BytegridError('layout', message, { range: rangeIn(this.text, 0, 0) });
  }

  private notFound(name: string): BytegridError {
    const { structs } = this;
    if (structs.length === 0) this.likeliest();
    const more = structs.length > MOST_LISTED ? ` and ${grouped(structs.length - MOST_LISTED)} more` : '';
    const choices = structs.slice(0, MOST_LISTED);
    const known = `The header has: ${choices.join(', ')}${more}.`;
    const message = `There is no struct named ${quoted(name)}.${didYouMean(name, structs)} ${known}`;
    return new BytegridError('layout', message, { range: rangeIn(this.text, 0, 0), choices });
  }
}

export const ANY_STRUCT = /\b(?:struct|union)\b[^;{}]{0,200}\{/;
