/** Follows the pragmas that change how structs are packed. */
import type { Endian } from '../../layout/format';
import { quoted } from '../../messages/wording';
import { type Assumed, joined, NOTHING } from '../assumption';
import { spelling, type Token } from '../lexer';
import { Problem } from '../problem';

/** What the pragmas so far ask of a struct. */
export interface Packing {
  /** The most that a member is aligned to, as `#pragma pack` set it, or why that is not known. */
  readonly most: number | Problem | undefined;
  readonly endian?: Endian;
  /** What the pragmas that set it, or that were passed over, hang on. */
  readonly assumed: Assumed;
  /** A pragma of another compiler that changes layouts in a way of its own. */
  readonly foreign?: Problem;
}

const FOREIGN =
  /^(?:options? ?align|align\b|ms_struct on|bitfields ?= ?reversed|bit_order|reverse_bitfields|enum\b|unpack)/i;

export class PackingState {
  current: Packing;
  private readonly saved: { label?: string; most: Packing['most']; assumed: Assumed }[] = [];
  private readonly labels = new Map<string | undefined, number>();

  /** `usual` is the packing that the compiler was told to start with. */
  constructor(private readonly usual: number | undefined) {
    this.current = { most: usual, assumed: NOTHING };
  }

  /** Hears of a `#pragma pack` in a branch that an assumption left out. What it would have set ends at a `pop`. */
  passOver(pragma: string, assumed: Assumed): void {
    const rest = this.current.assumed.filter((assumption) => !assumed.includes(assumption));
    this.current = { ...this.current, assumed: /pop|\(\s*\)/.test(pragma) ? rest : joined(rest, assumed) };
  }

  /** Takes the tokens after `#pragma`. Pragmas that do not bear on layouts are passed over. */
  apply(tokens: Token[], doubt: Problem | undefined, assumed: Assumed): void {
    const [name] = tokens;
    const text = spelling(tokens);
    if (name?.text === 'pack') this.pack(tokens, doubt, assumed);
    // Keil's compiler saves and restores all pragmas with these.
    else if (text === 'push') this.push(undefined);
    else if (text === 'pop') this.pop(undefined);
    else if (name?.text === 'scalar_storage_order') {
      const endian = (['big', 'little'] as const).find((order) => order === tokens[1]?.text);
      this.current = { ...this.current, endian, foreign: this.current.foreign ?? doubt };
    } else if (FOREIGN.test(text)) this.current = { ...this.current, foreign: notUnderstood(tokens) };
  }

  private pack(tokens: Token[], doubt: Problem | undefined, assumed: Assumed): void {
    const compact = tokens.map((token) => token.text).join('');
    const match = /^pack\((push|pop|show)?(?:,([A-Za-z_]\w*))?,?(?:0x)?(0|1|2|4|8|16)?[uUlL]*\);?$/.exec(compact);
    if (!match || compact === 'pack(0x16)') return this.set(notUnderstood(tokens));
    const [, action, label, amount] = match;
    if (action === 'push') this.push(label);
    if (action === 'pop') this.pop(label);
    if (amount !== undefined || !action) this.set(Number(amount) || this.usual, amount ? assumed : NOTHING);
    else if (action === 'push' && label && /^[A-Z_\d]*PACK[A-Z_\d]*$/.test(label)) {
      this.set(new Problem(tokens[4], `${quoted(label)} is not defined, so the packing is not known.`));
    }
    if (doubt && action !== 'pop') this.set(doubt);
  }

  private push(label: string | undefined): void {
    this.saved.push({ label, most: this.current.most, assumed: this.current.assumed });
    this.labels.set(label, (this.labels.get(label) ?? 0) + 1);
  }

  /** Goes back to the push with this label, or to the last push when there is none such. */
  private pop(label: string | undefined): void {
    const labelled = label !== undefined && Boolean(this.labels.get(label));
    for (let entry; (entry = this.saved.pop());) {
      this.labels.set(entry.label, (this.labels.get(entry.label) ?? 0) - 1);
      this.set(entry.most, entry.assumed);
      if (!labelled || entry.label === label) return;
    }
  }

  private set(most: Packing['most'], assumed = NOTHING): void {
    this.current = { ...this.current, most, assumed };
  }
}

function notUnderstood(tokens: Token[]): Problem {
  const pragma = quoted(`#pragma ${spelling(tokens)}`);
  return new Problem(tokens[0], `${pragma} is not understood, so the layout of the structs after it is not known.`);
}

/** Whether the name of a macro or file that is missing suggests that it packs structs. "Packet" does not. */
export function suggestsPacking(name: string): boolean {
  return /(?:^|[^a-z])(?:un|pre|post|psh|push|pop)?pack(?:ed|ing|on|off|push|pop|struct)?(?:[^a-z]|$)/i.test(name);
}

/** Whether such a name suggests that the packing ends there. */
export function suggestsEnd(name: string): boolean {
  return /end|pop|off|post|reset|restore|default|unpack/i.test(name);
}
