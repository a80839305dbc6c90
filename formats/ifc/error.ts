type IfcErrorCode = 'not-ifc' | 'unsupported-schema' | 'truncated-file' | 'too-large';

/** Reports that a file cannot be read, however often it is tried. */
export class IfcError extends Error {
  readonly code: IfcErrorCode;

  constructor(code: IfcErrorCode, detail: string) {
    super(detail);
    this.name = 'IfcError';
    this.code = code;
  }
}
