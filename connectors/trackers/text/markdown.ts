import type { OutgoingComment, OutgoingIssue } from '../connector.ts';
import { cut, fitTitle, linesOf, oneLine, toFit } from './fit.ts';

// Only code is inert in all three dialects: on GitHub a mention fires even after a backslash, or written as an entity.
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

function code(text: string): string {
  const longestRun = (text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 0);
  const fence = '`'.repeat(longestRun + 1);
  return longestRun ? `${fence} ${text} ${fence}` : fence + text + fence;
}

function inertLine(line: string): string {
  const words = line.trim();
  const indent = words && '\u00a0'.repeat(line.length - line.trimStart().length);
  // Renderers refuse a code span whose fence is very long, so long runs of backticks are broken up.
  const inert = words
    .replace(/`{8}(?=`)/g, '$&\u200b')
    .replace(/\S+/g, (word) => (ACTIVE_WORD.test(word) ? code(word) : word));
  return indent + inert.replace(/^[-+=>#:;/]/, '\\$&').replace(/^(\d+)([.)])/, '$1\\$2');
}

/** Markdown that shows the text as it was typed, and does nothing else. */
export const inert = (text: string): string =>
  linesOf(text)
    .map(inertLine)
    .join('\n')
    .trim()
    .replace(/(?<=[^\n])\n(?=[^\n])/g, '  \n');

/** A title cannot hold code everywhere, so a zero-width space parts each sigil from what follows it. */
export const inertTitle = (title: string): string =>
  title.replace(/[@#!$~%&](?=[\p{L}\p{N}"#_.])|:(?=\/\/)|\bGH-(?=\d)/giu, '$&\u200b');

const name = (text: string): string => code(cut(oneLine(text), 255).replaceAll('`', "'") || '?');

/** Ours is the last one in a body: any before it is part of a user's text. */
export const keyIn = (body: string | null | undefined): string | undefined =>
  [...(body ?? '').matchAll(/<!-- storeyboard:([\da-f-]{36}) -->/g)].at(-1)?.[1];

interface Dialect {
  titleLimit: number;
  bodyLimit: number;
  /** Whether the key has to be hidden in the body. */
  marked: boolean;
}

function body(text: string, key: string, { bodyLimit, marked }: Dialect, around: (text: string) => string[]): string {
  const marker = marked ? `<!-- storeyboard:${key} -->` : '';
  const render = (part: string): string => [...around(inert(part)), marker].filter(Boolean).join('\n\n');
  return toFit(text, render, ({ length }) => length <= bodyLimit);
}

export function issueMarkdown(issue: OutgoingIssue, dialect: Dialect): { title: string; body: string } {
  const { title, text } = fitTitle(issue, dialect.titleLimit, inertTitle);
  const facts = issue.facts.map(([label, value]) => `- **${label}:** ${name(value)}`).join('\n');
  return {
    title,
    body: body(text, issue.key, dialect, (shown) => [shown, facts, `[Open in Storeyboard](${issue.url})`]),
  };
}

export const commentMarkdown = ({ text, key, author, url }: OutgoingComment, dialect: Dialect): string =>
  body(text, key, dialect, (shown) => [`${name(author)} wrote in [Storeyboard](${url}):`, shown]);
