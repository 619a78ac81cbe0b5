/** Numbers as the inspector writes them. */

/** A mean or a deviation cut to what is worth reading. Times, and numbers that a double cannot hold, stay whole. */
export function rounded(text: string): string {
  const whole = /^-?(\d{1,12})\.\d+(e[-+]?\d+)?$/.exec(text)?.[1];
  return whole === undefined ? text : String(Number(Number(text).toPrecision(Math.max(7, whole.length + 2))));
}

/** A value of the histogram, which is a double and so only near the cell's own. */
export function figure(value: number, isTime: boolean): string {
  if (isTime && Math.abs(value) < 8e12)
    return new Date(value * 1000)
      .toISOString()
      .replace('T', ' ')
      .replace(/(\.000)?Z/, '');
  if (Number.isSafeInteger(value) || /^-?[\d.]{1,11}$/.test(String(value))) return String(value);
  const near = Number(
    value.toPrecision(Math.abs(value) < 1e15 ? Math.max(6, Math.abs(value).toFixed(0).length + 1) : 6),
  );
  // Written out, its zeros would pass for digits.
  return Math.abs(near) < 1e15 ? String(near) : near.toExponential();
}

export function share(count: number, total: number): string {
  const percent = (100 * count) / total;
  if (percent < 0.1) return '<0.1%';
  return percent > 99.9 && count < total ? '>99.9%' : `${percent.toFixed(percent === 100 ? 0 : 1)}%`;
}
