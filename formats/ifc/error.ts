type RefusalCode = 'not-ifc' | 'unsupported-schema' | 'truncated-file' | 'too-large';

/** Reports that a file cannot be read, however often it is tried. */
export class IfcError extends Error {
  readonly code: RefusalCode;

  constructor(code: RefusalCode, detail: string) {
    super(detail);
    this.name = 'IfcError';
    this.code = code;
  }
}
