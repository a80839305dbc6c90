import type { PlanSpace } from '../../core/schemas/plans.ts';

interface Caption {
  lines: { text: string; scale: number }[];
  /** The font size is in centimetres. */
  fontSize: number;
}

const [MAX_FONT_SIZE, PREFERRED_FONT_SIZE, MIN_FONT_SIZE] = [34, 20, 9];
const [LETTER_WIDTH, NOTE_SCALE] = [0.58, 0.8];

/** Lays out a room's name, number and area, or as much of that as can be read in the room. */
export function captionOf({ name, longName, area, label }: PlanSpace): Caption {
  const number = name?.trim() ?? '';
  const title = longName?.trim() || number;
  const words = title.split(/\s+/);
  const half = Math.ceil(words.length / 2);

  const fitCaption = (titles: string[], notes: string[]): Caption => {
    const lines = [
      ...titles.map((text) => ({ text, scale: 1 })),
      ...notes.map((text) => ({ text, scale: NOTE_SCALE })),
    ].filter(({ text }) => text);
    const letters = Math.max(1, ...lines.map(({ text, scale }) => text.length * scale));
    return {
      lines,
      fontSize: Math.min(
        MAX_FONT_SIZE,
        (88 * label.width) / (letters * LETTER_WIDTH),
        (75 * label.height) / lines.length,
      ),
    };
  };
  const withNotes = (notes: string[]): Caption => {
    const [oneLine, twoLines] = [
      fitCaption([title], notes),
      fitCaption([words.slice(0, half).join(' '), words.slice(half).join(' ')], notes),
    ];
    return twoLines.fontSize > 1.15 * oneLine.fontSize ? twoLines : oneLine;
  };

  const areaText = `${area.toFixed(1)} m²`;
  const choices = [[title === number ? '' : number, areaText], [areaText], []].map(withNotes);
  const largest = Math.max(...choices.map((choice) => choice.fontSize));
  const chosen = choices.find(
    (choice) => choice.fontSize >= Math.max(MIN_FONT_SIZE, Math.min(PREFERRED_FONT_SIZE, 0.9 * largest)),
  );
  return chosen ?? { lines: [], fontSize: 0 };
}
