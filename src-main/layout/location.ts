import { BytegridError, type FaultKind, type LayoutPath } from '../messages/errors';
import { quoted } from '../messages/wording';

/** A place in a layout, which a mistake is reported against. */
export class LayoutLocation {
  constructor(
    readonly path: LayoutPath = [],
    /** What a message calls the place: `Field "pos.x"`. */
    readonly label = '',
  ) {}

  /** A value within this one. A key is added to the label. */
  at(key: string | number): LayoutLocation {
    const label = typeof key === 'string' ? [this.label, quoted(key)].filter(Boolean).join(', ') : this.label;
    return new LayoutLocation([...this.path, key], label);
  }

  asField(name: string): LayoutLocation {
    return new LayoutLocation(this.path, `${this.path[0] === 'header' ? 'Header field' : 'Field'} ${quoted(name)}`);
  }

  fail(message: string, choices?: string[], kind: FaultKind = 'layout'): never {
    const place = { path: this.path, ...(choices && { choices }) };
    throw new BytegridError(kind, this.label ? `${this.label}: ${message}` : message, place);
  }

  /** Reports a mistake that `work` finds, such as one in a type or an expression, as being here. */
  guard<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof BytegridError) || error.place.path) throw error;
      return this.fail(error.message, error.place.choices);
    }
  }
}
