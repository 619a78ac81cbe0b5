import { BytegridError, toFault } from '../messages/errors';
import type { Layout } from '../layout/format';
import type { Imported } from './importer';

/** The layout that `make` gives, or the mistake that it throws. What spoils one struct leaves the others to choose. */
export function resultOf(make: () => Layout): Imported['result'] {
  try {
    return { ok: true, value: make() };
  } catch (error) {
    if (!(error instanceof BytegridError)) throw error;
    return { ok: false, fault: toFault(error) };
  }
}
