import { expect, test } from 'vitest';
import { readIds } from '../../../formats/ids/read/index.ts';
import { parseSpecifications } from '../../../formats/ids/specification-parts.ts';
import { attribute, entity, facet, idsFile, partOf, property, specification } from '../../support/ids-files.ts';

const requiring = (requirement, options?) => idsFile(specification(entity('IFCWALL'), requirement, options));
const GOOD = requiring(attribute('Name', 'Tür & Tor'));

test.each([
  ['with a byte-order mark and CRLF', Buffer.from(`\ufeff${GOOD.replaceAll('\n', '\r\n')}`)],
  ['as UTF-16', Buffer.from(`\ufeff${GOOD}`, 'utf16le')],
  ['as Windows-1252', Buffer.from(GOOD, 'latin1')],
  ['after blank lines', Buffer.from(`\n\n${GOOD}\n\x1a`)],
  ['with prefixes', Buffer.from(GOOD.replace(/<(\/?)(?=[a-z]+[ >])/gi, '<$1ids:').replace('xmlns=', 'xmlns:ids='))],
  ['with comments and CDATA', Buffer.from(GOOD.replace('Tür &amp; Tor', 'Tür <!-- or --><![CDATA[&]]> Tor'))],
])('reads the same %s', (_, bytes) => {
  expect(readIds(bytes)).toEqual(readIds(Buffer.from(GOOD)));
  expect(parseSpecifications(readIds(bytes).parts[0])[0].requirements[0].facet.value).toEqual({
    options: ['Tür & Tor'],
  });
});

test.each([
  ['', /it is empty/],
  ['ISO-10303-21;', /it is not XML/],
  [GOOD.slice(0, -30), /unclosed tag/],
  ['<html/>', /root element is "html"/],
  [GOOD.replace('/IDS"', '/other"'), /namespace/],
  [GOOD.replace(/<info>.*<\/info>/, ''), /needs a <info>/],
  [idsFile(), /at least one <specification>/],
  [GOOD.replace(' ifcVersion="IFC4"', ''), /<specification> on line 5 needs the attribute "ifcVersion"/],
  [idsFile(specification('')), /at least one facet/],
  [requiring('<colour/>'), /<colour> on line 7 does not belong in <requirements>/],
  [requiring(attribute('Name', 'A', { minOccurs: 0 })), /cannot have the attribute "minOccurs"/],
  [requiring(attribute('Name', 'A', { cardinality: 'maybe' })), /one of required, optional, prohibited/],
  [requiring(partOf('IFCSPACE', { relation: 'IFCRELOTHER' })), /relation "IFCRELOTHER"/],
  [requiring(property('Set', 'Name', 'A', { dataType: 'IfcLabel' })), /in capitals/],
  [requiring(facet('property', { propertySet: 'Set' })), /needs a <baseName>/],
  [requiring('<attribute><name>Name</name></attribute>'), /needs one <simpleValue>/],
  [requiring(attribute('Name', { minInclusive: '1,5' })), /decimal point.*"1,5"/],
  [requiring(attribute('Name', { pattern: '(' })), /pattern "\("/],
  [requiring(attribute('Name'), { occurs: 'minOccurs="0" maxOccurs="0"' }), /prohibited/],
  [requiring('', { occurs: 'minOccurs="2"' }), /minOccurs "2"/],
  [GOOD.replace('<ids', '<!DOCTYPE ids [<!ENTITY a "b">]><ids').replace('Tür', '&a;'), /undefined entity/],
  [requiring('<a>'.repeat(200)), /nested over 100 deep/],
])('refuses an invalid file and says why (%#)', (text, reason) => {
  expect(() => readIds(Buffer.from(text))).toThrow(
    expect.objectContaining({ status: 422, code: 'invalid-ids', message: expect.stringMatching(reason) }),
  );
});
