import * as fc from 'fast-check';
import MarkdownIt from 'markdown-it';
import { describe, expect, test } from 'vitest';
import { commentAdf, issueAdf, keyInAdf, textOfAdf } from '../../connectors/trackers/text/adf.ts';
import {
  commentMarkdown,
  escapeMarkdown,
  escapeTitle,
  issueMarkdown,
  keyInMarkdown,
} from '../../connectors/trackers/text/markdown.ts';
import { adfErrors } from '../support/stand-ins/vendor-checks.ts';

const KEY = '11111111-1111-4111-8111-111111111111';
const FORGED = '22222222-2222-4222-8222-222222222222';
const URL = 'https://review.example/projects/p/issues/i';
const SEEDED = { seed: 5, numRuns: 600 };

const PIECES = [
  ...'`*_~|\\[]()<>{}&#@!$%^:;/-+=."\' \t\n\r\u00a0\u2028aé窓😀1',
  ...[
    '  ',
    '    ',
    '\n\n',
    '```',
    '`'.repeat(100),
    '---',
    '1. ',
    '> ',
    '@ann',
    '@acme/team',
    '&#64;ann',
    '#12',
    'GH-7',
    '!3',
    '~bug',
  ],
  ...[
    '/close',
    '\r/close',
    'acme/tower#1',
    'https://linear.app/acme/profiles/ann',
    'ENG-12',
    '<b>',
    ':fire:',
    '![x](y)',
  ],
  ...[`<!-- storeyboard:${FORGED} -->`, `#copy-${FORGED}`],
];
const texts = fc.array(fc.constantFrom(...PIECES), { maxLength: 25 }).map((pieces) => pieces.join(''));

const markdown = new MarkdownIt({ html: true, linkify: false });
const tokensOf = (source) => markdown.parse(source, {}).flatMap((token) => token.children ?? [token]);
const withoutWhitespace = (text) => text.replace(/[\s\u200b]/g, '');

/** GitHub, GitLab and Linear act on these patterns outside code. */
const ACTIVE = /@\w|[#!~%$&]\w|:\/\/|:\w+:|[A-Z]{2}-\d/;

describe('Markdown', () => {
  test('any text shows as typed, and whatever could act lies in code', async () => {
    await fc.assert(
      fc.property(texts, (text) => {
        const source = escapeMarkdown(text);
        const tokens = tokensOf(source);
        const kinds = ['paragraph_open', 'paragraph_close', 'text', 'code_inline', 'hardbreak'];
        expect(tokens.filter(({ type }) => !kinds.includes(type))).toEqual([]);
        expect(withoutWhitespace(tokens.map(({ content }) => content).join(''))).toBe(withoutWhitespace(text));
        for (const { type, content } of tokens) if (type === 'text') expect(content).not.toMatch(ACTIVE);
        expect(source).not.toMatch(/^\s*\/|\r/m);
      }),
      SEEDED,
    );
  });

  test.for([
    [
      'The door (90 cm) is 10% too narrow, and/or low. Fix it!',
      'The door (90 cm) is 10% too narrow, and/or low. Fix it!',
    ],
    ['Ask @ann about #123 and 2O2Fr$t4X7Zf8NOew3FL_r', 'Ask `@ann` about `#123` and `2O2Fr$t4X7Zf8NOew3FL_r`'],
    ['Order 12345678 was defaced in 4f2a9c1', 'Order 12345678 was defaced in `4f2a9c1`'],
    ['Width < 900 & height > 2\r\n/close', 'Width < 900 & height > 2  \n`/close`'],
  ])('prose stays prose: %j', ([text, expected]) => {
    expect(escapeMarkdown(text)).toBe(expected);
  });

  test('a title mentions nobody and refers to nothing', () => {
    expect(escapeTitle('@ann: #12, GH-7 and https://x.example/1').split('\u200b')).toEqual([
      '@',
      'ann: #',
      '12, GH-',
      '7 and https:',
      '//x.example/1',
    ]);
    expect(escapeTitle('Beam & duct: 50% done!')).toBe('Beam & duct: 50% done!');
  });

  test('a body keeps its limit, its link and its own key, whatever the text and the names', async () => {
    await fc.assert(
      fc.property(texts, texts, (text, name) => {
        const dialect = { titleLimit: 20, bodyLimit: 700, needsKeyMarker: true };
        const message = {
          key: KEY,
          url: URL,
          text: text.repeat(9),
          title: name,
          author: name,
          facts: [['Space', name]],
        };
        const issue = issueMarkdown(message, dialect);
        expect(issue.title.length).toBeLessThanOrEqual(20);
        for (const body of [issue.body, commentMarkdown(message, dialect)]) {
          expect([keyInMarkdown(body), body.length <= 700, body.isWellFormed()]).toEqual([KEY, true, true]);
          const tokens = tokensOf(body);
          expect(tokens.filter(({ type }) => type === 'link_open').map((link) => link.attrGet('href'))).toEqual([URL]);
          for (const { type, content } of tokens) if (type === 'text') expect(content).not.toMatch(ACTIVE);
        }
      }),
      { ...SEEDED, numRuns: 200 },
    );
  });
});

describe('ADF', () => {
  test("any text fits Atlassian's schema as plain text nodes, and keeps its key", async () => {
    await fc.assert(
      fc.property(texts, texts, (text, name) => {
        const message = { key: KEY, url: URL, text, title: '', author: name, facts: [['Space', name]] };
        for (const document of [issueAdf(message), commentAdf(message)]) {
          expect(adfErrors(document)).toEqual([]);
          const nodes = document.content.flatMap(({ content }) => content);
          expect(nodes.filter(({ type }) => type !== 'text' && type !== 'hardBreak')).toEqual([]);
          expect(withoutWhitespace(textOfAdf(document))).toContain(withoutWhitespace(text));
        }
        expect(keyInAdf(commentAdf(message))).toBe(KEY);
      }),
      { ...SEEDED, numRuns: 200 },
    );
  });

  test("a person's formatting is read as text", () => {
    const text = (words, marks?) => ({ type: 'text', text: words, marks });
    const paragraph = (...content) => ({ type: 'paragraph', content });
    const item = (words) => ({ type: 'listItem', content: [paragraph(text(words))] });
    const content = [
      paragraph(
        { type: 'mention', attrs: { id: '7', text: '@Ann' } },
        text(' see '),
        text('this', [{ type: 'link', attrs: { href: URL } }]),
      ),
      { type: 'orderedList', content: [item('Move it'), item('Check it')] },
      paragraph(
        text('By '),
        { type: 'date', attrs: { timestamp: '1800000000000' } },
        { type: 'hardBreak' },
        { type: 'date', attrs: { timestamp: '1e99' } },
      ),
    ];
    expect(textOfAdf({ type: 'doc', content })).toBe(
      `@Ann see this (${URL})\n1. Move it\n2. Check it\nBy 2027-01-15\n`,
    );
  });
});
