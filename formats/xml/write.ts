type XmlValue = string | number | boolean;
type Absent = null | undefined;

export interface Tag {
  name: string;
  attributes: Record<string, XmlValue | Absent>;
  content: XmlValue | Tag[];
}

const REFERENCES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\r': '&#13;',
  '\n': '&#10;',
  '\t': '&#9;',
};

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the characters that XML cannot hold
const FORBIDDEN = /[\0-\x08\v\f\x0e-\x1f\ufffe\uffff]/g;

const escapeXml = (value: XmlValue, special: RegExp): string =>
  String(value)
    .toWellFormed()
    .replace(FORBIDDEN, '\ufffd')
    .replace(special, (character) => REFERENCES[character] as string);

/** Builds an element with children. Absent attributes and children are left out. */
export const tag = (name: string, attributes: Tag['attributes'], ...children: (Tag | Tag[] | Absent)[]): Tag => ({
  name,
  attributes,
  content: children.flatMap((child) => child ?? []),
});

/** Builds an element with text, or none for an absent value. */
export const leaf = (name: string, value: XmlValue | Absent): Tag[] =>
  value === null || value === undefined ? [] : [{ name, attributes: {}, content: value }];

/** Builds an element around these children, or none if there are none. */
export const wrapIfAny = (name: string, children: Tag[]): Tag[] => (children.length ? [tag(name, {}, children)] : []);

function serialize({ name, attributes, content }: Tag, indent: string): string {
  let start = `${indent}<${name}`;
  for (const [key, value] of Object.entries(attributes))
    if (value !== null && value !== undefined) start += ` ${key}="${escapeXml(value, /[&<>"\r\n\t]/g)}"`;
  if (!Array.isArray(content)) return `${start}>${escapeXml(content, /[&<>\r]/g)}</${name}>\n`;
  if (!content.length) return `${start}/>\n`;
  return `${start}>\n${content.map((child) => serialize(child, `${indent}  `)).join('')}${indent}</${name}>\n`;
}

/** Writes a whole document in UTF-8. Characters that XML cannot hold become U+FFFD. */
export const writeXml = (root: Tag): Uint8Array =>
  new TextEncoder().encode(`<?xml version="1.0" encoding="UTF-8"?>\n${serialize(root, '')}`);
