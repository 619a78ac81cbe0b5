/**
 * Random numbers that are the same on every run, from Park and Miller's generator.
 * @param {number} seed
 */
export function seededRandom(seed) {
  /** Gives a number from 0 to 1. */
  function random() {
    seed = (seed * 48_271) % 2_147_483_647;
    return seed / 2_147_483_647;
  }

  /** Gives a roughly normal number from -2 to 2. */
  function noise() {
    return random() + random() + random() + random() - 2;
  }

  return { random, noise };
}
