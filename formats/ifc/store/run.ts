export type BlockEntry = [blob: number, firstKey: number, lastKey: number];

/** A run lists blocks whose rows ascend by key. Rows of one key are in the order in which they were added. */
export type SortedRun = BlockEntry[];
