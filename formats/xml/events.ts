import { SaxesParser } from 'saxes';
import { XmlReadError } from './error.ts';

/** Names come without their namespace prefix. Text may come in several pieces. */
export interface XmlListener {
  open?(name: string, attributes: Record<string, string>, line: number): void;
  text?(text: string): void;
  close?(name: string): void;
}

interface XmlFeed {
  write(text: string): void;
  end(): void;
}

const CHUNK_LENGTH = 1 << 16;
const MAX_DEPTH = 100;
const MAX_ATTRIBUTES = 1000;

const withoutPrefix = (name: string): string => name.slice(name.indexOf(':') + 1);

/**
 * Copies a text into one flat string. The parser concatenates it from a piece for each entity and line, and each
 * concatenation takes more memory than its piece.
 */
const flattenString = (text: string): string => (text.length > 64 ? structuredClone(text) : text);

/**
 * Reads XML that is too large for a tree. No entity is ever expanded but the five of XML itself. The parser holds all
 * that lies between two tags, so that may be at most `maxRunLength` characters.
 */
export function listenToXml({ open, text, close }: XmlListener, maxRunLength: number): XmlFeed {
  const parser = new SaxesParser();
  let depth = 0;
  let runLength = 0;
  let attributeCount = 0;
  parser.on('error', ({ message }) => {
    throw new XmlReadError(`${message.replace(/^\d+:\d+: |\.$/g, '')} (line ${parser.line}, column ${parser.column})`);
  });
  parser.on('attribute', () => {
    if (++attributeCount > MAX_ATTRIBUTES)
      throw new XmlReadError(`an element has over ${MAX_ATTRIBUTES} attributes (line ${parser.line})`);
  });
  parser.on('opentag', ({ name, attributes }) => {
    attributeCount = 0;
    runLength = 0;
    if (++depth > MAX_DEPTH) throw new XmlReadError(`elements are nested over ${MAX_DEPTH} deep (line ${parser.line})`);
    for (const key in attributes) attributes[key] = flattenString(attributes[key] as string);
    open?.(withoutPrefix(name), attributes, parser.line);
  });
  parser.on('closetag', ({ name }) => {
    depth--;
    close?.(withoutPrefix(name));
  });
  if (text) for (const event of ['text', 'cdata'] as const) parser.on(event, (piece) => text(flattenString(piece)));
  return {
    write(whole) {
      for (let at = 0; at < whole.length; at += CHUNK_LENGTH) {
        const piece = whole.slice(at, at + CHUNK_LENGTH);
        runLength += piece.length;
        parser.write(piece);
        if (runLength > maxRunLength) throw new XmlReadError('one piece of text is too long', { tooLarge: true });
      }
    },
    end: () => void parser.close(),
  };
}
