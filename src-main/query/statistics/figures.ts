/** Turns a column's tally into the figures that users see. */
import { floatText } from '../../decode/float-text';
import { timeText } from '../../decode/time-text';
import type { Column } from '../../layout/column';
import type { Decimal } from '../../layout/decimal';
import { nearestDouble, quotient, shortText } from '../exact';
import type { Figures } from '../answers';
import { numbersOf, scaled, type Numbers, type Scale } from '../shown';
import { standardDeviation, type Moments } from './moments';
import type { Tally } from './tally';

export function figuresOf(column: Column, tally: Tally): Figures {
  const { cells, empty, nan, finite, hasInfinity, hasMinusInfinity } = tally;
  const count = cells - empty - nan;
  const numbers = numbersOf(column);
  if (!numbers || count === 0) return { count, empty, nan, min: null, max: null, mean: null, stddev: null };

  const { scale, textOf } = numbers;
  const ends = finite ? [textOf(finite.min), textOf(finite.max)] : ['inf', '-inf'];
  if (scale.kind === 'whole' && scale.factor < 0n) ends.reverse();
  const known = { count, empty, nan, min: hasMinusInfinity ? '-inf' : ends[0], max: hasInfinity ? 'inf' : ends[1] };
  if (column.show.kind === 'enum' || column.show.kind === 'flags') return { ...known, mean: null, stddev: null };
  if (!finite || hasInfinity || hasMinusInfinity) {
    const mean = floatText((hasInfinity ? Infinity : 0) + (hasMinusInfinity ? -Infinity : 0));
    return { ...known, mean, stddev: count > 1 ? 'NaN' : null };
  }
  const stddev = count > 1 ? floatText(inShownUnits(scale, standardDeviation(finite))) : null;
  return { ...known, mean: meanText(numbers, finite), stddev };
}

/** Turns a distance between entries into one between values. For times it is in seconds. */
export function inShownUnits(scale: Scale, distance: number): number {
  if (scale.kind === 'whole') return (distance * Math.abs(Number(scale.factor))) / 10 ** scale.places;
  return scale.kind === 'clock' ? distance * scale.seconds : distance;
}

function meanText({ scale, isTime, textOf }: Numbers, { centre, count }: Moments): string {
  if ('near' in centre) return (isTime ? textOf : floatText)(centre.near + centre.rest);
  const sum = scale.kind === 'whole' ? scaled(scale, centre.sum, count) : centre.sum;
  return isTime ? timeText(quotient(sum, count, sum.places)) : decimalMean(sum, count);
}

/** Writes a mean as a double, unless that would not reach three places past the values' own. */
function decimalMean(sum: Decimal, count: number): string {
  const mean = quotient(sum, count, sum.places + 3);
  if (mean.units >= 10n ** 15n || mean.units <= -(10n ** 15n)) return shortText(mean);
  return floatText(nearestDouble(quotient(sum, count, sum.places + 40)));
}
