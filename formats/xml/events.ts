import { SaxesParser } from 'saxes';
import { XmlFault } from './fault.ts';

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

const PIECE = 1 << 16;
const DEEPEST = 100;
const MOST_ATTRIBUTES = 1000;

const withoutPrefix = (name: string): string => name.slice(name.indexOf(':') + 1);

/**
 * Copies a text into one flat string. The parser concatenates it from a piece for each entity and line, and each
 * concatenation takes more memory than its piece.
 */
const inOnePiece = (text: string): string => (text.length > 64 ? structuredClone(text) : text);

/**
 * Reads XML that is too large for a tree. No entity is ever expanded but the five of XML itself. The parser holds all
 * that lies between two tags, so that may be at most `maxRunLength` characters.
 */
export function listenToXml({ open, text, close }: XmlListener, longestRun: number): XmlFeed {
  const parser = new SaxesParser();
  let depth = 0;
  let run = 0;
  let attributeCount = 0;
  parser.on('error', ({ message }) => {
    throw new XmlFault(`${message.replace(/^\d+:\d+: |\.$/g, '')} (line ${parser.line}, column ${parser.column})`);
  });
  parser.on('attribute', () => {
    if (++attributeCount > MOST_ATTRIBUTES)
      throw new XmlFault(`an element has over ${MOST_ATTRIBUTES} attributes (line ${parser.line})`);
  });
  parser.on('opentag', ({ name, attributes }) => {
    attributeCount = 0;
    run = 0;
    if (++depth > DEEPEST) throw new XmlFault(`elements are nested over ${DEEPEST} deep (line ${parser.line})`);
    for (const key in attributes) attributes[key] = inOnePiece(attributes[key] as string);
    open?.(withoutPrefix(name), attributes, parser.line);
  });
  parser.on('closetag', ({ name }) => {
    depth--;
    close?.(withoutPrefix(name));
  });
  if (text) for (const event of ['text', 'cdata'] as const) parser.on(event, (piece) => text(inOnePiece(piece)));
  return {
    write(whole) {
      for (let at = 0; at < whole.length; at += PIECE) {
        const piece = whole.slice(at, at + PIECE);
        run += piece.length;
        parser.write(piece);
        if (run > longestRun) throw new XmlFault('one piece of text is too long', { tooLarge: true });
      }
    },
    end: () => void parser.close(),
  };
}
