// The export kernel, in AssemblyScript: it turns one column of values at a time into cells, then joins cells into rows.
// ../kernel-memory.ts places all that it reads and writes, and decode/cell-text.ts defines the right text.

export {
  beginColumn,
  declinedCount,
  fillBlank,
  fillEmpty,
  pointsToCommas,
  quoteCells,
  resumeColumn,
  setDialect,
  totalLength,
} from './cells';
export { arenaEnd, setArena, takeGuarded } from './escape';
export { hasNumberLongerThan, hasTextLongerThan } from './excel';
export { FLOAT_SLOT, declineUnlessSingle, formatFloats } from './floats';
export {
  DECIMAL_SLOT,
  INTEGER_SLOT,
  RADIX_SLOT,
  formatBools,
  formatDecimals,
  formatIntegers,
  formatRadix,
} from './integers';
export { joinDelimited, joinRows } from './join';
export { joinLists, placeElements } from './lists';
export { formatFlags, nameValues } from './names';
export { areAllSet, placeFixed, placePascalText, placeWalked, placeWordsReversed } from './places';
export { readBools, readIntegers, readPacked, readSingles, readVarints, readZoned } from './read';
export { setPowersOfTen } from './shortest';
export { formatBytes, formatSingleBytes, formatUtf16, formatUtf8, formatUuids } from './spans';
export { TIME_SLOT, formatFloatTimes, formatTimes, oleToMilliseconds } from './times';
export { emptyDoubles, emptyIntegers, integersToDoubles, scaleDoubles, scaleIntegers } from './values';

/** The end of the kernel's own tables. */
export function firstFree(): usize {
  return __heap_base;
}
