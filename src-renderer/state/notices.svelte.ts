import type { Calls, Fault } from '../../src-main/protocol';
import { call, type Result } from '../bridge';

export interface Notice {
  message: string;
  /** An error stays until it is dismissed. */
  level: 'info' | 'error';
  /** Further lines of text. A notice that has them stays until it is dismissed. */
  notes?: string[];
  action?: { label: string; run: () => void };
}

const MOST_SHOWN = 3;

/** The toasts, each of which tells once of something that happened. */
class Notices {
  shown = $state.raw<Notice[]>([]);

  show(message: string, options: Partial<Omit<Notice, 'message'>> = {}): void {
    const others = this.shown.filter((notice) => notice.message !== message);
    this.shown = [...others, { message, level: 'info' as const, ...options }].slice(-MOST_SHOWN);
  }

  /** Says why a call failed, unless it was cancelled. */
  report(fault: Fault): void {
    if (fault.kind !== 'cancelled') this.show(fault.message, { level: 'error' });
  }

  dismiss(notice: Notice): void {
    this.shown = this.shown.filter((other) => other !== notice);
  }
}

export const notices = new Notices();

/** A call whose failure has no better place than a toast. It then gives undefined. */
export async function attempt<Name extends keyof Calls>(
  name: Name,
  ...args: Parameters<Calls[Name]>
): Promise<Result<Name> | undefined> {
  const reply = await call(name, ...args);
  if (reply.ok) return reply.value;
  notices.report(reply.fault);
  return undefined;
}
