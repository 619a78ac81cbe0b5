export { checkFilter } from './filter/compile';
export { filterFor } from './filter/filter-for';
export { countMatches, Matches } from './filter/matches';
export { findBytes } from './find-bytes';
export { findCell } from './find-cell';
export type { Search, Statistics, Figures } from './answers';
export { positionOf, sortRows, type SortedRows } from './sort/sort';
export { statistics, columnFigures } from './statistics/statistics';
