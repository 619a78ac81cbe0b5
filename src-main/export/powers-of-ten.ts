/** The range of k in kernel/shortest.ts, for floats of any width. */
export const LOWEST_K = -324;
const HIGHEST_K = 308;

let powers: BigUint64Array | undefined;

/** Makes the table of 10^-k for each k, scaled into [2^127, 2^128) and rounded up, as a low and a high half. */
export function powersOfTen(): BigUint64Array {
  return (powers ??= tableOfPowers());
}

function tableOfPowers(): BigUint64Array {
  const table = new BigUint64Array(2 * (HIGHEST_K - LOWEST_K + 1));
  for (let k = LOWEST_K; k <= HIGHEST_K; k++) {
    const power = 10n ** BigInt(Math.abs(k));
    const shift = BigInt(127 - Math.floor(-k * Math.log2(10)));
    const scaled = k > 0 ? ((1n << shift) + power - 1n) / power : -(-power << shift);
    table[2 * (k - LOWEST_K)] = scaled;
    table[2 * (k - LOWEST_K) + 1] = scaled >> 64n;
  }
  return table;
}
