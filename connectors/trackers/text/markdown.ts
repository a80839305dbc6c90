import type { OutgoingComment, OutgoingIssue } from '../connector.ts';
import { fitTitle, linesOf, oneLine, renderToFit, truncate } from './truncate.ts';

// Only code has no effect in all three dialects: on GitHub a mention fires even after a backslash or as an entity.
// So each word that could mean something becomes a code span, and the rest stays prose that wraps.
const ACTIVE_WORD = new RegExp(
  [
    /[@$~`*_|\\[\]{}]/, // mentions, labels, maths and Markdown itself
    /[#&<^]./, // issues, epics, entities, HTML and alerts
    /[!%][\p{L}\p{N}"]/u, // merge requests and milestones
    /^\/./, // quick actions
    /:\/\/|www\.|\.[a-zA-Z]{2,6}\//, // addresses, which make backlinks and mentions
    /:[\w+-]{1,50}:/, // emoji
    /[A-Z][A-Z\d]-\d|[gG][hH]-\d/, // issue keys
    /(?<![\w-])(?=\d*[a-f])(?=[a-f]*\d)[\da-f]{7,40}(?![\w-])/, // commits
  ]
    .map(({ source }) => source)
    .join('|'),
  'u',
);

function codeSpan(text: string): string {
  const longestRun = (text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 0);
  const fence = '`'.repeat(longestRun + 1);
  return longestRun ? `${fence} ${text} ${fence}` : fence + text + fence;
}

function escapeLine(line: string): string {
  const words = line.trim();
  const indent = words && '\u00a0'.repeat(line.length - line.trimStart().length);
  // Renderers refuse a code span whose fence is very long, so long runs of backticks are broken up.
  const escaped = words
    .replace(/`{8}(?=`)/g, '$&\u200b')
    .replace(/\S+/g, (word) => (ACTIVE_WORD.test(word) ? codeSpan(word) : word));
  return indent + escaped.replace(/^[-+=>#:;/]/, '\\$&').replace(/^(\d+)([.)])/, '$1\\$2');
}

/** Returns Markdown that shows the text as it was typed, and triggers no mention, link or command. */
export const escapeMarkdown = (text: string): string =>
  linesOf(text)
    .map(escapeLine)
    .join('\n')
    .trim()
    .replace(/(?<=[^\n])\n(?=[^\n])/g, '  \n');

/** A title cannot hold code everywhere, so a zero-width space separates each sigil from what follows it. */
export const escapeTitle = (title: string): string =>
  title.replace(/[@#!$~%&](?=[\p{L}\p{N}"#_.])|:(?=\/\/)|\bGH-(?=\d)/giu, '$&\u200b');

const shortCodeSpan = (text: string): string => codeSpan(truncate(oneLine(text), 255).replaceAll('`', "'") || '?');

/** Finds the key in a body. The last marker is ours, and any before it is part of a user's text. */
export const keyInMarkdown = (body: string | null | undefined): string | undefined =>
  [...(body ?? '').matchAll(/<!-- storeyboard:([\da-f-]{36}) -->/g)].at(-1)?.[1];

interface MarkdownDialect {
  titleLimit: number;
  bodyLimit: number;
  /** The key is hidden in the body if the tracker offers no other place for it. */
  needsKeyMarker: boolean;
}

function renderBody(
  text: string,
  key: string,
  { bodyLimit, needsKeyMarker }: MarkdownDialect,
  blocksAround: (text: string) => string[],
): string {
  const marker = needsKeyMarker ? `<!-- storeyboard:${key} -->` : '';
  const render = (part: string): string => [...blocksAround(escapeMarkdown(part)), marker].filter(Boolean).join('\n\n');
  return renderToFit(text, render, ({ length }) => length <= bodyLimit);
}

export function issueMarkdown(issue: OutgoingIssue, dialect: MarkdownDialect): { title: string; body: string } {
  const { title, text } = fitTitle(issue, dialect.titleLimit, escapeTitle);
  const facts = issue.facts.map(([label, value]) => `- **${label}:** ${shortCodeSpan(value)}`).join('\n');
  return {
    title,
    body: renderBody(text, issue.key, dialect, (escaped) => [escaped, facts, `[Open in Storeyboard](${issue.url})`]),
  };
}

export const commentMarkdown = ({ text, key, author, url }: OutgoingComment, dialect: MarkdownDialect): string =>
  renderBody(text, key, dialect, (escaped) => [`${shortCodeSpan(author)} wrote in [Storeyboard](${url}):`, escaped]);
