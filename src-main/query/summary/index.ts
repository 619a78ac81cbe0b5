/** Summaries: a table's rows in groups, with aggregates of each. */
export type { Grouping } from './grouping';
export { Summariser } from './summariser';
export { SummaryTable } from './summary-table';
