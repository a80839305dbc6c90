import type { OutgoingComment, OutgoingIssue } from '../connector.ts';
import { cut, linesOf, oneLine, toFit } from './fit.ts';

/** Jira does not say whether markup counts towards its limit, so it is counted. */
const LIMIT = 32_767;

/** A node of the Atlassian Document Format. */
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
const name = (text: string): string => cut(oneLine(text), 255) || '?';

/** Text nodes do nothing, whatever they hold. An empty one is invalid. */
function paragraphs(text: string): AdfNode[] {
  const blocks = linesOf(text).join('\n').split(/\n\n+/);
  return blocks
    .filter((block) => block.trim())
    .map((block) => block.split(/(\n)/).filter(Boolean))
    .map((parts) => paragraph(parts.map((part) => (part === '\n' ? { type: 'hardBreak' } : plain(part)))));
}

const document = (text: string, before: AdfNode[], after: AdfNode[]): AdfNode =>
  toFit(
    text,
    (part): AdfNode => ({ version: 1, type: 'doc', content: [...before, ...paragraphs(part), ...after] }),
    (result) => JSON.stringify(result).length <= LIMIT,
  );

export function issueAdf({ text, facts, url }: OutgoingIssue): AdfNode {
  const lines = facts.flatMap(([label, value]) => [strong(`${label}: `), plain(name(value)), { type: 'hardBreak' }]);
  return document(text, [], [paragraph([...lines, link('Open in Storeyboard', url)])]);
}

/** The key travels in the link, as Jira's webhooks leave out a comment's properties. */
export function commentAdf({ text, author, url, key }: OutgoingComment): AdfNode {
  const heading = [strong(name(author)), plain(' wrote in '), link('Storeyboard', `${url}#copy-${key}`), plain(':')];
  return document(text, [paragraph(heading)], []);
}

/** Users' text cannot pass for a link: in JSON its quotation marks are escaped. */
export const keyInAdf = (body: AdfNode | string): string | undefined =>
  JSON.stringify(body).match(/"href":"[^"#]*#copy-([\da-f-]{36})"/)?.[1];

const BETWEEN_CHILDREN: Record<string, string> = {
  paragraph: '',
  heading: '',
  codeBlock: '',
  taskItem: '',
  tableRow: ' | ',
};

/** What a person reads in a document: a line a block, with mentions, cards and emoji by their text. */
export function textOfAdf({ type, text, attrs = {}, marks = [], content }: AdfNode): string {
  if (type === 'hardBreak') return '\n';
  if (type === 'media' || type === 'mediaInline') return '[attachment]';
  if (type === 'date') return new Date(Number(attrs.timestamp)).toJSON()?.slice(0, 10) ?? '';
  if (content) {
    const bullet = (index: number): string => ({ bulletList: '- ', orderedList: `${index + 1}. ` })[type] ?? '';
    return content.map((child, index) => bullet(index) + textOfAdf(child)).join(BETWEEN_CHILDREN[type] ?? '\n');
  }
  const shown = String(text ?? attrs.text ?? attrs.url ?? attrs.shortName ?? '');
  const href = marks.find((mark) => mark.type === 'link')?.attrs?.href;
  return href && href !== shown ? `${shown} (${href})` : shown;
}
