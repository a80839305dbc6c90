import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { XmlReadError } from '../../../formats/xml/error.ts';
import { childrenOf, readXml } from '../../../formats/xml/parse.ts';
import { leaf, tag, wrapIfAny, writeXml } from '../../../formats/xml/write.ts';

const read = (text, options?) => readXml(Buffer.from(text), options);
const declaring = (encoding, text = 'Tür') => `<?xml version="1.0" encoding="${encoding}"?>\r\n<a>${text}</a>`;

describe('encodings', () => {
  test.each([
    ['UTF-8 with a mark', Buffer.from(`\ufeff${declaring('UTF-8')}`)],
    ['UTF-16 with a mark', Buffer.from(`\ufeff${declaring('UTF-8')}`, 'utf16le')],
    ['UTF-16 without a mark', Buffer.from(declaring('UTF-16'), 'utf16le')],
    ['big-endian UTF-16', Buffer.from(`\ufeff${declaring('UTF-16')}`, 'utf16le').swap16()],
    ['UTF-8 that claims to be UTF-16', Buffer.from(declaring('utf-16'))],
    ['UTF-8 that claims a code page', Buffer.from(declaring('ISO-8859-1'))],
    ['a code page that claims to be UTF-8', Buffer.from(declaring('UTF-8'), 'latin1')],
    ['a declared code page', Buffer.from(declaring('ISO-8859-1'), 'latin1')],
    ['blank lines before, padding after', Buffer.from(`\r\n ${declaring('UTF-8')}\r\n\x1a\0\0`)],
  ])('%s', (_, bytes) => expect(readXml(bytes).text).toBe('Tür'));

  test('a declared code page other than the Western one', () => {
    expect(readXml(Buffer.from(declaring('windows-1251', '\xc4\xee\xec'), 'latin1')).text).toBe('Дом');
  });

  test('a stray byte among UTF-8 is read as Windows-1252', () => {
    expect(readXml(Buffer.concat([Buffer.from('<a>Tür é '), Buffer.from('\xe9</a>', 'latin1')])).text).toBe('Tür é é');
  });

  test('an unknown encoding is named', () => {
    expect(() => readXml(Buffer.from(declaring('klingon'), 'latin1'))).toThrow(/"klingon" is unknown/);
  });
});

describe('reading', () => {
  const withEntities = '<!DOCTYPE a [<!ENTITY out SYSTEM "other.txt"><!ENTITY in "text">]><a>&out;&in;</a>';

  test('declared entities are never expanded', () => {
    expect(() => read(withEntities)).toThrow(/entity isn't defined: &out;/);
    expect(read(withEntities, { repair: true }).text).toBe('&out;&in;');
  });

  test('a fault names its line', () => expect(() => read('<a>\n<b></a>')).toThrow(/element b \(line 2/));

  test('repair drops control characters and keeps a bare ampersand', () => {
    const text = '<a>R&D\x0b &#x1B;&#0;&#10;&amp; <![CDATA[a&b]]></a>';
    expect(() => read(text)).toThrow(XmlReadError);
    expect(read(text, { repair: true }).text).toBe('R&D \n& a&b');
  });

  test('the number and depth of elements are bounded', () => {
    expect(childrenOf(read('<a><x:b/><b></b><c/></a>', { maxElements: 4 }), 'b')).toHaveLength(2);
    expect(() => read('<a><b/><b/><b/><b/></a>', { maxElements: 4 })).toThrow(/more than 4 XML elements/);
    expect(() => read('<a>'.repeat(90_000))).toThrow(/nested too deeply/);
  });

  test('any bytes are read or refused with a fault', async () => {
    const pieces = fc.constantFrom('<a', '>', '</a>', '&', '&#', ';', '"', ' b=', '<![CDATA[', '\0', 'é', '<?xml ');
    await fc.assert(
      fc.property(fc.array(pieces), fc.boolean(), (parts, repair) => {
        try {
          read(parts.join(''), { repair });
        } catch (error) {
          expect(error).toBeInstanceOf(XmlReadError);
        }
      }),
      { seed: 1, numRuns: 500 },
    );
  });
});

describe('writing', () => {
  test('any text comes back as it was, in content and in attributes', async () => {
    const text = fc.string({ unit: fc.constantFrom(...'<>&"\' \t\r\n]a€😀') });
    await fc.assert(
      fc.property(text, (value) => {
        const root = readXml(writeXml(tag('a', { value }, leaf('b', value))));
        expect([root.attributes.value, childrenOf(root)[0].text]).toEqual([value, value]);
      }),
      { seed: 1 },
    );
  });

  test('absent parts are left out, and forbidden characters replaced', () => {
    const bytes = writeXml(tag('a', { b: undefined }, leaf('c', null), wrapIfAny('d', []), leaf('e', '\x01\ud800')));
    expect(Buffer.from(bytes).toString()).toMatch(/<a>\s+<e>\ufffd\ufffd<\/e>\s+<\/a>/);
  });
});
