/** A path's `{name}` parts are filled from the members of the same names. */
type PathIds<Path extends string> = Path extends `${string}{${infer Name}}${infer Rest}`
  ? Record<Name, string> & PathIds<Rest>
  : unknown;

/** Describes one kind of file in R2. Released paths never change. */
export interface FileKind {
  /** The path lies under the project's prefix, as in `issues/{issue}/{id}`. */
  path: string;
  /** A file goes into an archive unless it is temporary, or an import can work it out again. */
  archive: boolean;
}

export type FileIds<Kind extends FileKind> = PathIds<Kind['path']>;

export const fillPath = (path: string, ids: object): string =>
  path.replace(/{(\w+)}/g, (_, name: string) => (ids as Record<string, string>)[name] as string);

export function matchesPath(path: string, name: string): boolean {
  const [expected, actual] = [path.split('/'), name.split('/')];
  return (
    expected.length === actual.length &&
    expected.every((part, index) => (part.startsWith('{') ? actual[index] !== '' : part === actual[index]))
  );
}
