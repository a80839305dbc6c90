import type { OutgoingComment, OutgoingIssue } from '../connector.ts';
import { linesOf, oneLine, renderToFit, truncate } from './truncate.ts';

/** Jira does not say whether markup counts towards its limit, so it is counted. */
const MAX_DOCUMENT_LENGTH = 32_767;

/** Describes a node of the Atlassian Document Format (ADF). */
export interface AdfNode {
  type: string;
  version?: 1;
  text?: string;
  marks?: AdfNode[];
  attrs?: Record<string, unknown>;
  content?: AdfNode[];
}

const plain = (text: string): AdfNode => ({ type: 'text', text });
const strong = (text: string): AdfNode => ({ ...plain(text), marks: [{ type: 'strong' }] });
const link = (text: string, href: string): AdfNode => ({ ...plain(text), marks: [{ type: 'link', attrs: { href } }] });
const paragraph = (content: AdfNode[]): AdfNode => ({ type: 'paragraph', content });
const shortLine = (text: string): string => truncate(oneLine(text), 255) || '?';

/** Text nodes need no escaping, whatever they hold. An empty one is invalid. */
function paragraphs(text: string): AdfNode[] {
  const blocks = linesOf(text).join('\n').split(/\n\n+/);
  return blocks
    .filter((block) => block.trim())
    .map((block) => block.split(/(\n)/).filter(Boolean))
    .map((parts) => paragraph(parts.map((part) => (part === '\n' ? { type: 'hardBreak' } : plain(part)))));
}

const buildDocument = (text: string, before: AdfNode[], after: AdfNode[]): AdfNode =>
  renderToFit(
    text,
    (part): AdfNode => ({ version: 1, type: 'doc', content: [...before, ...paragraphs(part), ...after] }),
    (result) => JSON.stringify(result).length <= MAX_DOCUMENT_LENGTH,
  );

export function issueAdf({ text, facts, url }: OutgoingIssue): AdfNode {
  const lines = facts.flatMap(([label, value]) => [
    strong(`${label}: `),
    plain(shortLine(value)),
    { type: 'hardBreak' },
  ]);
  return buildDocument(text, [], [paragraph([...lines, link('Open in Storeyboard', url)])]);
}

/** The key travels in the link, as Jira's webhooks leave out a comment's properties. */
export function commentAdf({ text, author, url, key }: OutgoingComment): AdfNode {
  const heading = [
    strong(shortLine(author)),
    plain(' wrote in '),
    link('Storeyboard', `${url}#copy-${key}`),
    plain(':'),
  ];
  return buildDocument(text, [paragraph(heading)], []);
}

/** Users' text cannot pass for a link: in JSON its quotation marks are escaped. */
export const keyInAdf = (body: AdfNode | string): string | undefined =>
  JSON.stringify(body).match(/"href":"[^"#]*#copy-([\da-f-]{36})"/)?.[1];

const CHILD_SEPARATORS: Record<string, string> = {
  paragraph: '',
  heading: '',
  codeBlock: '',
  taskItem: '',
  tableRow: ' | ',
};

/** Returns a document as plain text, with a line for each block. Mentions, cards and emoji appear as their text. */
export function textOfAdf({ type, text, attrs = {}, marks = [], content }: AdfNode): string {
  if (type === 'hardBreak') return '\n';
  if (type === 'media' || type === 'mediaInline') return '[attachment]';
  if (type === 'date') return new Date(Number(attrs.timestamp)).toJSON()?.slice(0, 10) ?? '';
  if (content) {
    const bullet = (index: number): string => ({ bulletList: '- ', orderedList: `${index + 1}. ` })[type] ?? '';
    return content.map((child, index) => bullet(index) + textOfAdf(child)).join(CHILD_SEPARATORS[type] ?? '\n');
  }
  const label = String(text ?? attrs.text ?? attrs.url ?? attrs.shortName ?? '');
  const href = marks.find((mark) => mark.type === 'link')?.attrs?.href;
  return href && href !== label ? `${label} (${href})` : label;
}
