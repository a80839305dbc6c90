const CUT_NOTE = '… (shortened to fit)';

/** Never ends in half a surrogate pair. */
const start = (text: string, length: number): string => text.slice(0, length).replace(/[\ud800-\udbff]$/, '');

export const cut = (text: string, length: number): string =>
  text.length <= length ? text : `${start(text, length - 1)}…`;

export const oneLine = (text: string): string => text.replace(/[\s\p{Cc}]+/gu, ' ').trim();

/** Line ends become \n, and other control characters, which some databases refuse, are dropped. */
export const linesOf = (text: string): string[] =>
  text
    .replace(/\r\n?|[\v\f\u0085\u2028\u2029]/g, '\n')
    .replace(/[^\P{Cc}\n\t]/gu, '')
    .split('\n');

/** Renders as much of the text as fits. The text is cut and not the result, so no escape or marker is cut in two. */
export function toFit<Result>(
  text: string,
  render: (text: string) => Result,
  fits: (result: Result) => boolean,
): Result {
  const whole = render(text);
  if (fits(whole)) return whole;
  const shortened = (length: number): Result => render(start(text, length) + CUT_NOTE);
  let [low, high] = [0, text.length];
  while (high - low > 16) {
    const middle = (low + high) >> 1;
    if (fits(shortened(middle))) low = middle;
    else high = middle;
  }
  return shortened(low);
}

/** A title on one line. If it had to be cut, the text starts with the whole of it. */
export function fitTitle(
  issue: { title: string; text: string },
  limit: number,
  neutralise = (title: string): string => title,
): { title: string; text: string } {
  const title = neutralise(oneLine(issue.title)) || 'Untitled';
  return { title: cut(title, limit), text: title.length > limit ? `${issue.title}\n\n${issue.text}` : issue.text };
}
