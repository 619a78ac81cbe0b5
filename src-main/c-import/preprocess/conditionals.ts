/** The `#if` lines of one file: which branch is being read, and what that hangs on. */
import { type Assumed, joined, NOTHING } from '../assumption';
import type { Token } from '../lexer';
import { checkLimit } from '../limits';
import { type Place, Problem } from '../problem';

/** A branch that was left out only because of what was assumed. */
export interface SkippedBranch extends Place {
  readonly assumed: Assumed;
}

export interface Verdict {
  readonly holds: boolean | Problem;
  readonly assumed: Assumed;
}

/** The state of one `#if` and its branches. */
interface Conditional {
  readonly opening: Token;
  state: 'reading' | 'seeking' | 'done';
  /**
   * Why a test could not be decided, if one could not. Every branch from there on is read, and all in it is in doubt.
   */
  doubt: Problem | undefined;
  /**
   * What the conditional's tests so far have assumed. Inside a branch that is left out, it is what that branch's tests
   * assumed.
   */
  own: Assumed;
  /** The assumptions in `own`, together with those of the enclosing conditionals. */
  all: Assumed;
  /** Where the branch starts, if it is the outermost one that is being left out. */
  skippedFrom?: number;
}

export class Conditionals {
  private readonly open: Conditional[] = [];

  /** `outer` is what was in force at the file's `#include`, and `skipped` collects the branches of all files. */
  constructor(
    private readonly outer: { doubt: Problem | undefined; assumed: Assumed },
    private readonly skipped: SkippedBranch[],
  ) {}

  get depth(): number {
    return this.open.length;
  }

  /** The directive that opened the innermost conditional. */
  get opening(): Token | undefined {
    return this.open.at(-1)?.opening;
  }

  get isReading(): boolean {
    return (this.open.at(-1)?.state ?? 'reading') === 'reading';
  }

  get doubt(): Problem | undefined {
    return this.open.at(-1)?.doubt ?? this.outer.doubt;
  }

  /** What it hangs on that the text here is read or, if it is not, that it is left out. */
  get assumed(): Assumed {
    const current = this.open.at(-1);
    return current ? (this.isReading ? current.all : current.own) : this.outer.assumed;
  }

  /** Takes an `#if`, `#else`, `#endif` or one of their kin. It gives the reason if a test could not be decided. */
  step(directive: Token, test: () => Verdict): Problem | undefined {
    const { open } = this;
    const wasReading = this.isReading;
    if (directive.text.startsWith('if')) {
      const { doubt, assumed } = this;
      const state = wasReading ? 'seeking' : 'done';
      open.push({ opening: directive, state, doubt, own: wasReading ? NOTHING : assumed, all: assumed });
      checkLimit('nesting', open.length, directive);
    }
    const current = open[open.length - 1];
    if (current.skippedFrom !== undefined && current.own.length > 0) {
      const { source, from: to } = directive;
      this.skipped.push({ source, from: current.skippedFrom, to, assumed: current.own });
    }
    if (directive.text === 'endif') return void open.pop();

    let undecided: Problem | undefined;
    if (current.state === 'seeking') {
      const { holds, assumed } = directive.text === 'else' ? { holds: true, assumed: NOTHING } : test();
      current.own = joined(current.own, assumed);
      current.all = joined(current.all, assumed);
      if (holds instanceof Problem) undecided = current.doubt = holds;
      if (holds) current.state = 'reading';
    } else if (current.doubt === (open.at(-2)?.doubt ?? this.outer.doubt)) current.state = 'done';
    const isOutermost = (open.at(-2)?.state ?? 'reading') === 'reading';
    current.skippedFrom = isOutermost && !this.isReading ? directive.to : undefined;
    return undecided;
  }
}
