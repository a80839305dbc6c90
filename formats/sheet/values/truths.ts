// These are TRUE and FALSE as spreadsheets translate them, and yes and no in the languages most often typed.
const SPREADSHEET = [
  'true wahr vrai verdadero vero verdadeiro cert waar sant sand sann tosi tõene prawda pravda igaz doğru истина істина αληθές',
  'false falsch faux falso fals onwaar falskt falsk usann epätosi väär fałsz nepravda hamis yanlış ложь хибність ψευδές',
];
const TYPED = ['yes y ja oui sí sì si sim да 是 はい .t.', 'no n nein nee nej nei non não нет 否 いいえ .f.'];

/** Compares in upper case, so that the dotless ı of Turkish and the accents that Greek capitals drop do not matter. */
const keyOf = (word: string): string => word.trim().toUpperCase().normalize('NFKD').replace(/\p{M}/gu, '');

const tableOf = (lists: string[]): Map<string, boolean> =>
  new Map(lists.flatMap((list, index) => list.split(' ').map((word) => [keyOf(word), index === 0])));

const [spreadsheet, typed] = [tableOf(SPREADSHEET), tableOf(TYPED)];

export const spreadsheetTruth = (text: string): boolean | undefined =>
  text.length > 40 ? undefined : spreadsheet.get(keyOf(text));

export const readTruth = (text: string): boolean | undefined =>
  text.length > 40 ? undefined : (spreadsheet.get(keyOf(text)) ?? typed.get(keyOf(text)));
