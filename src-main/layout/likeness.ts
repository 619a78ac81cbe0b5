/** Compares layouts by where they put records, so that an index can outlive an edit. */
import type { Layout } from './format';

/** Keys that change how values are shown, but never where a record starts. */
const DISPLAY_KEYS = new Set('name note match view enum flags scale add time display unit hidden'.split(' '));

/** Whether two layouts surely find the same records in a file, so that its index need not be built again. */
export function placesRecordsAlike(a: Layout, b: Layout): boolean {
  return placementOf(a) === placementOf(b);
}

function placementOf(layout: Layout): string {
  return JSON.stringify(layout, (key, value: unknown) => {
    if (DISPLAY_KEYS.has(key)) return undefined;
    // A field with no options is the same as one with none that matter.
    const isBareField = Array.isArray(value) && value.length === 2 && typeof value[0] === 'string';
    return isBareField ? [...value, {}] : value;
  });
}
