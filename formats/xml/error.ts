/** Says why bytes could not be read as XML. The message is a clause for the caller to put in its own sentence. */
export class XmlReadError extends Error {
  /** If this is true, the file may be well-formed, but is over a limit. */
  readonly tooLarge: boolean;

  constructor(message: string, { tooLarge = false } = {}) {
    super(message);
    this.name = 'XmlReadError';
    this.tooLarge = tooLarge;
  }
}
