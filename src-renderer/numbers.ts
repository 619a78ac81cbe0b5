/** Counts, sizes and offsets as the window writes and reads them. */

export function grouped(value: number): string {
  return String(value).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function plural(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function hexOffset(offset: number): string {
  return `0x${offset.toString(16).toUpperCase()}`;
}

/** Three digits and a decimal unit: `5.12 GB`. */
export function fileSize(bytes: number): string {
  if (bytes < 1000) return plural(bytes, 'byte');
  const rounded = Number(bytes.toPrecision(3));
  const power = Math.floor((String(rounded).length - 1) / 3);
  return `${rounded / 1000 ** power} ${'kMGTP'[power - 1]}B`;
}

export function duration(seconds: number): string {
  const whole = Math.max(1, Math.round(seconds));
  if (whole < 90) return `${whole} s`;
  const minutes = Math.round(whole / 60);
  return minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** Reads a row or an offset: decimal, `0x1F` or `1Fh`, with any of `, _ '` and spaces between digits. */
export function parseWholeNumber(text: string): number | null {
  const digits = text.replace(/[\s,_']/g, '').replace(/^([\da-f]+)h$/i, '0x$1');
  return /^(\d+|0x[\da-f]+)$/i.test(digits) && Number.isSafeInteger(Number(digits)) ? Number(digits) : null;
}

/** Keeps a value between two bounds. `low` wins if they cross. */
export function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(high, value));
}
