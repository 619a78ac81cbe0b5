/** Helpers for code that makes layouts. */
import type { Descriptor, Field, FieldOptions } from './format';

/** A field without the options that are undefined. */
export function field(name: string, type: string | Descriptor, options: FieldOptions = {}): Field {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  return given.length > 0 ? [name, type, Object.fromEntries(given)] : [name, type];
}

export function padding(size: number | string): Field {
  return ['', `pad[${size}]`];
}
