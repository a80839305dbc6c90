// The package's published types bring in those of Node, which the Worker must not see.
declare module 'papaparse/papaparse.min.js' {
  export interface ParseResult {
    data: string[][];
    errors: { row?: number }[];
    /** `cursor` is where the last whole row ended. */
    meta: { cursor: number };
  }

  const Papa: {
    Parser: new (options: {
      delimiter: string;
      newline: string;
    }) => {
      parse(text: string, offset: number, leaveLastRow: boolean): ParseResult;
    };
  };
  export default Papa;
}
