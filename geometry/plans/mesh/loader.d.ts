// Written by scripts/build/mesher.ts.
declare module '*/generated/web-ifc.js' {
  export default function load(options: object): Promise<unknown>;
}
