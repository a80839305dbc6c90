/** An exception names a field whose answer a later change has corrected, so that it may differ from a release's. */
export interface FieldException {
  /** The route is spelled as in the OpenAPI description, such as `/v1/projects/{project}/issues`. */
  route: string;
  /** The field is a path into the answer, such as `items.*.title`, in which `*` stands for any one key or index. */
  field: string;
  /** The reason says why the old answer was wrong. It is printed with each run. */
  reason: string;
}

/** Every field that is not listed here must be answered as before. */
export const EXCEPTIONS: FieldException[] = [];
