// These are TRUE and FALSE as spreadsheets translate them, and yes and no in the languages most often typed.
const SPREADSHEET_WORDS = [
  'true wahr vrai verdadero vero verdadeiro cert waar sant sand sann tosi tõene prawda pravda igaz doğru истина істина αληθές',
  'false falsch faux falso fals onwaar falskt falsk usann epätosi väär fałsz nepravda hamis yanlış ложь хибність ψευδές',
];
const TYPED_WORDS = ['yes y ja oui sí sì si sim да 是 はい .t.', 'no n nein nee nej nei non não нет 否 いいえ .f.'];

/** The key is in upper case, so that Turkish's dotless ı and the accents that Greek capitals drop do not matter. */
const keyOf = (word: string): string => word.trim().toUpperCase().normalize('NFKD').replace(/\p{M}/gu, '');

const tableOf = (lists: string[]): Map<string, boolean> =>
  new Map(lists.flatMap((list, index) => list.split(' ').map((word) => [keyOf(word), index === 0])));

const [spreadsheet, typed] = [tableOf(SPREADSHEET_WORDS), tableOf(TYPED_WORDS)];

export const readSpreadsheetBoolean = (text: string): boolean | undefined =>
  text.length > 40 ? undefined : spreadsheet.get(keyOf(text));

export const readBoolean = (text: string): boolean | undefined =>
  text.length > 40 ? undefined : (spreadsheet.get(keyOf(text)) ?? typed.get(keyOf(text)));
