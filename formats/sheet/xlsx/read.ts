import { invalidSheet, type SheetTable } from '../table.ts';
import { readDateStyles } from './dates.ts';
import { OfficePackage } from './package.ts';
import { SharedStrings } from './strings.ts';
import { readWorksheet } from './worksheet.ts';

/** Returns the worksheets that are not hidden. Each is unpacked only as its rows are asked for. */
export async function readXlsx(bytes: Uint8Array): Promise<SheetTable[]> {
  const parts = await OfficePackage.open(bytes);
  const main = (await parts.relationshipsOf('')).find(({ type }) => type === 'officeDocument')?.path;
  if (!main?.endsWith('workbook.xml'))
    throw invalidSheet('This zip archive is not an XLSX workbook. Save the sheet as XLSX or CSV, and send that file.');
  const related = await parts.relationshipsOf(main);
  const elements = await parts.elements(main, ['workbook/workbookPr', 'sheets/sheet']);
  const [stringsPath, stylesPath] = ['sharedStrings', 'styles'].map(
    (wanted) => related.find(({ type, path }) => type === wanted && parts.has(path))?.path,
  );
  const workbook = {
    parts,
    strings: new SharedStrings(),
    dateStyles: stylesPath ? await readDateStyles(parts, stylesPath) : [],
    from1904: elements.some(({ attributes }) => /^(1|true)$/.test(attributes.date1904 ?? '')),
  };
  if (stringsPath) await parts.read(stringsPath, workbook.strings.listener());

  const paths = new Map(related.filter(({ type }) => type === 'worksheet').map(({ id, path }) => [id, path]));
  const sheets = elements.flatMap(({ attributes }) => {
    const path = paths.get(Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1] ?? '');
    return path && (attributes.state ?? 'visible') === 'visible' ? { path, name: attributes.name } : [];
  });
  return sheets.map(({ path, name }) => ({
    ...(sheets.length > 1 && { worksheet: name }),
    rows: readWorksheet(workbook, path),
  }));
}
