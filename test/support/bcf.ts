import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { Ajv } from 'ajv';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { expect } from 'vitest';

export const guid = (n) => `abcdef00-0000-4000-8000-${String(n).padStart(12, '0')}`;

export const PNG = Buffer.from('89504e470d0a1a0a0102030405', 'hex');
export const JPEG = Buffer.from('ffd8ffe00607', 'hex');

export const zip = (files, options?) =>
  zipSync(
    Object.fromEntries(
      Object.entries(files).map(([name, file]) => [name, typeof file === 'string' ? strToU8(file) : file]),
    ),
    options,
  );

export const unzip = (bytes) =>
  Object.fromEntries(Object.entries(unzipSync(bytes)).map(([name, file]) => [name, Buffer.from(file)]));

export const bcf = (files, version = '2.1', options?) =>
  zip({ 'bcf.version': `<Version VersionId="${version}"/>`, ...files }, options);

export const xyz = (name, [x, y, z]) => `<${name}><X>${x}</X><Y>${y}</Y><Z>${z}</Z></${name}>`;

export const camera = (kind = 'Perspective', lens = '<FieldOfView>50</FieldOfView>') =>
  `<${kind}Camera>${xyz('CameraViewPoint', [1.5, -2, 3])}${xyz('CameraDirection', [0, 1, 0])}${xyz('CameraUpVector', [0, 0, 1])}${lens}</${kind}Camera>`;

export const components = (...ids) => ids.map((id) => `<Component IfcGuid="${id}"/>`).join('');

export const comment = (n, text, more = '') =>
  `<Comment Guid="${guid(n)}"><Date>2020-01-02T00:00:00Z</Date><Author>eve@example.com</Author><Comment>${text}</Comment>${more}</Comment>`;

/** The files of one 2.1 topic. `view` is the content of its one viewpoint. */
export function topic(
  n,
  {
    title = `Topic ${n}`,
    status = 'Open',
    modified = '2020-01-01T00:00:00Z',
    header = '',
    inside = '',
    after = '',
    view = '',
  } = {},
) {
  const listing = `<Viewpoints Guid="${guid(n + 500_000)}"><Viewpoint>viewpoint.bcfv</Viewpoint><Snapshot>snapshot.png</Snapshot></Viewpoints>`;
  return {
    [`${guid(n)}/markup.bcf`]: `<Markup>${header}<Topic Guid="${guid(n)}" TopicStatus="${status}"><Title>${title}</Title><CreationDate>2020-01-01T00:00:00Z</CreationDate><CreationAuthor>eve@example.com</CreationAuthor><ModifiedDate>${modified}</ModifiedDate>${inside}</Topic>${after}${view && listing}</Markup>`,
    ...(view && {
      [`${guid(n)}/viewpoint.bcfv`]: `<VisualizationInfo>${view}</VisualizationInfo>`,
      [`${guid(n)}/snapshot.png`]: PNG,
    }),
  };
}

/** An export with its markup changed by `edit`, and without the files that `isDropped` picks. */
export const edited = (bytes, edit = (markup) => markup, isDropped = (_name) => false) =>
  zip(
    Object.fromEntries(
      Object.entries(unzip(bytes))
        .filter(([name]) => !isDropped(name))
        .map(([name, file]) => [name, name.endsWith('markup.bcf') ? edit(String(file)) : file]),
    ),
  );

/** An export after another tool has saved it, without our companion files. */
export const resaved = (bytes, edit?) => edited(bytes, edit, (name) => name.endsWith('storeyboard.json'));

/** An export after a tool that also drops the links to the issues. */
export const stripped = (bytes, edit = (markup) => markup) =>
  resaved(bytes, (markup) => edit(markup.replace(/<ReferenceLink>[^<]*\?exported=[^<]*<\/ReferenceLink>/, '')));

export const dated = (markup, date) => markup.replace(/(?<=<ModifiedDate>)[^<]+/, date);

export const OFFICIAL_FILES = '../shared/data/bcf';
export const canValidateXml = existsSync(OFFICIAL_FILES) && !spawnSync('xmllint', ['--version']).error;

const XSDS = {
  markup: /markup\.bcf$/,
  visinfo: /\.bcfv$/,
  version: /^bcf\.version$/,
  project: /\.bcfp$/,
  extensions: /^extensions\.xml$/,
  documents: /^documents\.xml$/,
};

export function expectValidXml(bytes, version) {
  const folder = mkdtempSync(join(tmpdir(), 'storeyboard-bcf-'));
  try {
    const files = Object.entries(unzip(bytes));
    for (const [schema, pattern] of Object.entries(XSDS)) {
      const paths = files
        .filter(([name]) => pattern.test(name))
        .map(([name, file]) => {
          const path = join(folder, name.replaceAll('/', '_'));
          writeFileSync(path, file);
          return path;
        });
      if (!paths.length) continue;
      const xsd = `${OFFICIAL_FILES}/schemas-${version}/${schema}.xsd`;
      const { status, stderr } = spawnSync('xmllint', ['--nonet', '--noout', '--schema', xsd, ...paths]);
      expect(status, String(stderr)).toBe(0);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const API_SCHEMAS = '../shared/data/bcf-api';
export const canValidateJson = existsSync(API_SCHEMAS);

const load = (path) => fromDraft3(JSON.parse(readFileSync(path, 'utf8').replace(/^\ufeff/, '')), dirname(path));

/** Draft 3 marks each required property itself. Unknown properties are refused, which catches a misspelt name. */
function fromDraft3({ $ref, type, properties, items, enum: values }, folder) {
  if ($ref) return load(join(folder, $ref));
  const members = Object.entries(properties ?? {});
  return {
    ...(type && { type }),
    ...(values && { enum: values }),
    ...(items && { items: fromDraft3(items, folder) }),
    ...(properties && {
      properties: Object.fromEntries(members.map(([name, schema]) => [name, fromDraft3(schema, folder)])),
      required: members.filter(([, schema]) => schema.required === true).map(([name]) => name),
      additionalProperties: false,
    }),
  };
}

const ajv = new Ajv({ strict: false });

export function expectValidJson(value, schema) {
  const validate = ajv.compile(load(`${API_SCHEMAS}/${schema}.json`));
  expect(validate(value), `${schema}: ${ajv.errorsText(validate.errors)}`).toBe(true);
}
