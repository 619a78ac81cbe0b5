/** What a caller can say of the records to read, and what it hears of their flaws. */

/** Bytes that are not what the layout says, which reading goes on after. */
export interface Flaw {
  /** An `invalid` record fails a check. A `damaged` one has a length that makes no sense, so its later fields are null. */
  kind: 'invalid' | 'damaged' | 'skipped';
  offset: number;
  length: number;
  message: string;
}

/** Where to read. What is left out comes from the layout, or else means all of the bytes. */
export interface Extent {
  /** The first byte of the first record. */
  offset?: number;
  count?: number;
  /** End quietly where the last bytes make no whole record. Without this, that throws after the records before it. */
  allowLeftover?: boolean;
  /** Hears of each flaw, before the record that it concerns or precedes. Without this, a damaged record throws. */
  onFlaw?(flaw: Flaw): void;
}
