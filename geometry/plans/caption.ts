import type { PlanSpace } from '../../core/schemas/plans.ts';

interface Caption {
  lines: { text: string; scale: number }[];
  /** The font size is in centimetres. */
  size: number;
}

const [LARGEST_TYPE, COMFORTABLE_TYPE, SMALLEST_TYPE] = [34, 20, 9];
const [LETTER_WIDTH, NOTE_SCALE] = [0.58, 0.8];

/** Lays out a room's name, number and area, or as much of that as can be read in the room. */
export function captionOf({ name, longName, area, label }: PlanSpace): Caption {
  const number = name?.trim() ?? '';
  const title = longName?.trim() || number;
  const words = title.split(/\s+/);
  const half = Math.ceil(words.length / 2);

  const fitted = (titles: string[], notes: string[]): Caption => {
    const lines = [
      ...titles.map((text) => ({ text, scale: 1 })),
      ...notes.map((text) => ({ text, scale: NOTE_SCALE })),
    ].filter(({ text }) => text);
    const letters = Math.max(1, ...lines.map(({ text, scale }) => text.length * scale));
    return {
      lines,
      size: Math.min(LARGEST_TYPE, (88 * label.width) / (letters * LETTER_WIDTH), (75 * label.height) / lines.length),
    };
  };
  const withNotes = (notes: string[]): Caption => {
    const [whole, broken] = [
      fitted([title], notes),
      fitted([words.slice(0, half).join(' '), words.slice(half).join(' ')], notes),
    ];
    return broken.size > 1.15 * whole.size ? broken : whole;
  };

  const size = `${area.toFixed(1)} m²`;
  const choices = [[title === number ? '' : number, size], [size], []].map(withNotes);
  const largest = Math.max(...choices.map((choice) => choice.size));
  const chosen = choices.find(
    (choice) => choice.size >= Math.max(SMALLEST_TYPE, Math.min(COMFORTABLE_TYPE, 0.9 * largest)),
  );
  return chosen ?? { lines: [], size: 0 };
}
