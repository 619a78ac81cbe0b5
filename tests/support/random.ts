/** Seeded choices, for generators whose later choices depend on earlier ones, which fast-check makes awkward. */
export type Random = ReturnType<typeof seeded>;

export function seeded(seed: number) {
  let state = seed;
  const word = () => {
    state = (state + 0x9e3779b9) | 0;
    const a = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    const b = Math.imul(a ^ (a >>> 13), 0xc2b2ae35);
    return (b ^ (b >>> 16)) >>> 0;
  };
  /** Both ends are included. */
  const int = (least, most) => least + Math.floor((word() / 2 ** 32) * (most - least + 1));
  const pick = (items) => items[int(0, items.length - 1)];
  /** In memory of their own, so that a typed array can be laid over their `buffer`. */
  const bytes = (length) => {
    const made = Buffer.alloc(length);
    for (let i = 0; i < length; i++) made[i] = word();
    return made;
  };
  return {
    int,
    pick,
    bytes,
    chance: (probability) => word() / 2 ** 32 < probability,
    /** An unsigned integer of that many bits, often one at an edge. */
    edgyBits(bits) {
      const any = BigInt(`0x${bytes(Math.ceil(bits / 8)).toString('hex')}`);
      const power = 1n << BigInt(int(0, bits));
      return BigInt.asUintN(bits, pick([any, any, any, power, power - 1n, power + 1n, -power, 0n, -1n]));
    },
  };
}

/** How many seeds a fuzz test tries. `BYTEGRID_FUZZ=100` makes a run a hundred times as long. */
export const fuzzRuns = (usual) => usual * Number(process.env.BYTEGRID_FUZZ ?? 1);
