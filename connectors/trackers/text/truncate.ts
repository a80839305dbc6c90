const TRUNCATION_NOTE = '… (shortened to fit)';

/** Returns the start of a text, without splitting a surrogate pair. */
const prefixOf = (text: string, length: number): string => text.slice(0, length).replace(/[\ud800-\udbff]$/, '');

export const truncate = (text: string, length: number): string =>
  text.length <= length ? text : `${prefixOf(text, length - 1)}…`;

export const oneLine = (text: string): string => text.replace(/[\s\p{Cc}]+/gu, ' ').trim();

/** Line ends become \n, and other control characters, which some databases refuse, are dropped. */
export const linesOf = (text: string): string[] =>
  text
    .replace(/\r\n?|[\v\f\u0085\u2028\u2029]/g, '\n')
    .replace(/[^\P{Cc}\n\t]/gu, '')
    .split('\n');

/** Renders as much of the text as fits. The text is cut and not the result, so no escape or marker is cut in two. */
export function renderToFit<Result>(
  text: string,
  render: (text: string) => Result,
  fits: (result: Result) => boolean,
): Result {
  const whole = render(text);
  if (fits(whole)) return whole;
  const renderPrefix = (length: number): Result => render(prefixOf(text, length) + TRUNCATION_NOTE);
  let [low, high] = [0, text.length];
  while (high - low > 16) {
    const middle = (low + high) >> 1;
    if (fits(renderPrefix(middle))) low = middle;
    else high = middle;
  }
  return renderPrefix(low);
}

/** Puts a title on one line. If it has to be truncated, the returned text starts with the whole title. */
export function fitTitle(
  issue: { title: string; text: string },
  limit: number,
  escapeTitle = (title: string): string => title,
): { title: string; text: string } {
  const title = escapeTitle(oneLine(issue.title)) || 'Untitled';
  return { title: truncate(title, limit), text: title.length > limit ? `${issue.title}\n\n${issue.text}` : issue.text };
}
