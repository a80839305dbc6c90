import type { OfficePackage } from './package.ts';

/** These ranges of number formats show dates and times without a definition. They include the East Asian ones. */
const BUILT_IN_DATE_FORMATS = [
  [14, 22],
  [27, 36],
  [45, 47],
  [50, 58],
] as const;
const DAY_MS = 86_400_000;

const isDateCode = (code: string): boolean =>
  code.length <= 255 && /[ymdhs]/i.test(code.replace(/"[^"]*"|[\\_*].|\[[^\]]*\]|General|Standard/gi, ''));

/** Tells for each cell style whether it shows a number as a date or time. */
export async function readDateStyles(workbook: OfficePackage, path: string): Promise<boolean[]> {
  const elements = await workbook.elements(path, ['numFmts/numFmt', 'cellXfs/xf']);
  const codes = new Map<number, string>();
  const styles: boolean[] = [];
  for (const { name, attributes } of elements) {
    const format = Number(attributes.numFmtId);
    if (name === 'numFmt') codes.set(format, attributes.formatCode ?? '');
    const code = codes.get(format);
    if (name === 'xf')
      styles.push(
        code === undefined
          ? BUILT_IN_DATE_FORMATS.some(([from, to]) => format >= from && format <= to)
          : isDateCode(code),
      );
  }
  return styles;
}

export function serialToDateTime(serial: number, from1904: boolean): string | undefined {
  const epoch = from1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30);
  return new Date(epoch + Math.round((serial * DAY_MS) / 1000) * 1000).toJSON()?.slice(0, 19);
}
