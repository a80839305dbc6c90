import { latin1 } from '../step/bytes.ts';

export type Encoding = 'bytes' | 'utf-16le' | 'utf-16be';

/** This many bytes are enough to tell what a file is. */
export const HEAD_LENGTH = 4096;

export function encodingOf([a, b, c, d]: Uint8Array): Encoding {
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return 'utf-16le';
  return (a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d) ? 'utf-16be' : 'bytes';
}

const OTHER_FORMATS: [RegExp, string][] = [
  [/^$/, 'is empty. Export it again'],
  [/^\xd0\xcf.\xe0\xa1\xb1/, 'is a Revit file, or another document in that container format. Export it as IFC'],
  [/^<.*(ifcxml|iso_10303_28|<ifc)/is, 'is ifcXML. Export it as IFC in the STEP format (.ifc)'],
  [/^<(!doctype )?html/i, 'is a web page, perhaps saved in place of a download. Download the IFC file again'],
  [/^</, 'is XML. Export it as IFC in the STEP format (.ifc)'],
  [/^[{[]/, 'is JSON. Export it as IFC in the STEP format (.ifc)'],
  [/^%PDF/, 'is a PDF document. Send an .ifc or .ifczip file'],
  [/^AC10\d\d/, 'is a DWG drawing. Export it as IFC'],
  [/^version https:\/\/git-lfs/, 'is a Git LFS pointer. Fetch the file that it stands for'],
  [/^(.\x8b|Rar!|7z\xbc\xaf)/, 'is a gzip, RAR or 7z archive. Unpack it, or pack it as a zip'],
  [/^\0*.\0/, 'is binary, or text in UTF-32. Send IFC text in UTF-8 or UTF-16'],
];

/**
 * If a file's beginning shows that it is not a STEP file, says what it is, as the rest of a sentence that starts with
 * its name.
 */
export function describeOtherFormat(head: Uint8Array): string | undefined {
  const encoding = encodingOf(head);
  const text = encoding === 'bytes' ? latin1(head) : new TextDecoder(encoding).decode(head);
  const start = text.replace(/^(\xef\xbb\xbf|\s)*/, '');
  const allBlank = !start && head.length === HEAD_LENGTH;
  if (allBlank || /^(ISO-10303-21|\/\*)/i.test(start)) return undefined;
  const format = OTHER_FORMATS.find(([signature]) => signature.test(start));
  return format?.[1] ?? 'does not begin with ISO-10303-21, so it is not IFC. Send an .ifc or .ifczip file';
}
