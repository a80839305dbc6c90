import { statSync } from 'node:fs';
import type { CheckReport } from '../core/schemas/checks.ts';
import { type Benchmark, mebibytes, milliseconds, timed } from './support/benchmark.ts';
import { largeFile } from './support/inputs.ts';
import { postFile } from './support/post-file.ts';
import { withInspectedService } from './support/service.ts';

const matching = (name: string, pattern: string): string =>
  `<${name}><xs:restriction base="xs:string"><xs:pattern value="${pattern}"/></xs:restriction></${name}>`;

/** One specification for each facet. */
const REQUIREMENTS = [
  `<entity>${matching('name', 'IFC.*')}${matching('predefinedType', '[A-Z_]+')}</entity>`,
  `<attribute>${matching('name', 'Name')}${matching('value', '\\w.*')}</attribute>`,
  `<property>${matching('propertySet', 'Pset_.*Common')}${matching('baseName', 'FireRating|Reference')}</property>`,
  `<classification>${matching('system', 'Uni.*')}</classification>`,
  `<material>${matching('value', '.+')}</material>`,
  `<partOf><entity>${matching('name', 'IFCBUILDING')}</entity></partOf>`,
];
const ELEMENTS = `<entity>${matching('name', 'IFC(WALL|WALLSTANDARDCASE|DOOR|WINDOW|SLAB|COLUMN|BEAM|SPACE|FURNI.*)')}</entity>`;

const IDS = `<ids xmlns="http://standards.buildingsmart.org/IDS" xmlns:xs="http://www.w3.org/2001/XMLSchema">
<info><title>Benchmark</title></info><specifications>${REQUIREMENTS.map(
  (requirement) => `<specification name="Rule" ifcVersion="IFC4">
<applicability>${ELEMENTS}</applicability><requirements>${requirement}</requirements></specification>`,
).join('')}</specifications></ids>`;

export default (async ({ file, report }) => {
  for (const path of file ? [file] : [largeFile(51), largeFile(512)])
    await withInspectedService(async (service) => {
      const size = mebibytes(statSync(path).size);
      const model = await service.model(path);
      let applicable = 0;
      const check = async (): Promise<void> => {
        const { specifications } = await postFile<CheckReport>(service, `${model.path}/checks`, IDS);
        applicable = specifications[0]?.applicable ?? 0;
      };
      const time = await timed(check);
      report(`${size}, six IDS facets on ${applicable} objects`, milliseconds(time));
      report(`${size}, heap and buffers meanwhile`, mebibytes(await service.inspector.peakMemory(check)));
    });
}) satisfies Benchmark;
