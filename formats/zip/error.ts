type ZipFault = 'truncated' | 'damaged' | 'unsupported' | 'too-large';

/** The message of this error is a sentence for the person who sent the archive. */
export class ZipError extends Error {
  readonly fault: ZipFault;

  constructor(fault: ZipFault, message: string) {
    super(message);
    this.name = 'ZipError';
    this.fault = fault;
  }
}

export const damagedZip = (what: string): ZipError =>
  new ZipError('damaged', `The zip archive is damaged: ${what}. Make it again.`);
