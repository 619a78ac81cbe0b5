import type { TimeUnit } from '../../layout/format';
import { TIME_SCALES } from '../../layout/presentation';

/** Times are believed from 2000 to 2040. */
export const EARLIEST = 946_684_800;
export const LATEST = 2_208_988_800;
/** Before 2008, seconds in 32 bits look just like a float that rises through everyday values. */
export const UNLIKE_FLOATS = 1.2e9;

export function timeUnit(least: number, most: number, usualStep: number): TimeUnit | undefined {
  const fitting = Object.entries(TIME_SCALES).find(([, { places, epoch }]) => {
    const ticks = 10 ** places;
    const isInRange = least / ticks + Number(epoch) >= EARLIEST && most / ticks + Number(epoch) <= LATEST;
    return isInRange && most - least >= ticks && usualStep / ticks <= 366 * 86_400;
  });
  return fitting?.[0] as TimeUnit | undefined;
}
