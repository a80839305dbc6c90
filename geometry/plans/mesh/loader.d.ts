// The build generates this module, with scripts/build/mesher.ts.
declare module '*/generated/web-ifc.js' {
  export default function load(options: object): Promise<unknown>;
}
