import { statSync } from 'node:fs';
import type { CheckReport } from '../core/schemas/checks.ts';
import { type Benchmark, formatMiB, formatMs, measureMs } from './support/benchmark.ts';
import { largeFile } from './support/inputs.ts';
import { postFile } from './support/post-file.ts';
import { withInspectedService } from './support/service.ts';

const patternElement = (name: string, pattern: string): string =>
  `<${name}><xs:restriction base="xs:string"><xs:pattern value="${pattern}"/></xs:restriction></${name}>`;

/** Each facet gets one specification. */
const REQUIREMENTS = [
  `<entity>${patternElement('name', 'IFC.*')}${patternElement('predefinedType', '[A-Z_]+')}</entity>`,
  `<attribute>${patternElement('name', 'Name')}${patternElement('value', '\\w.*')}</attribute>`,
  `<property>${patternElement('propertySet', 'Pset_.*Common')}${patternElement('baseName', 'FireRating|Reference')}</property>`,
  `<classification>${patternElement('system', 'Uni.*')}</classification>`,
  `<material>${patternElement('value', '.+')}</material>`,
  `<partOf><entity>${patternElement('name', 'IFCBUILDING')}</entity></partOf>`,
];
const ELEMENTS = `<entity>${patternElement('name', 'IFC(WALL|WALLSTANDARDCASE|DOOR|WINDOW|SLAB|COLUMN|BEAM|SPACE|FURNI.*)')}</entity>`;

const IDS = `<ids xmlns="http://standards.buildingsmart.org/IDS" xmlns:xs="http://www.w3.org/2001/XMLSchema">
<info><title>Benchmark</title></info><specifications>${REQUIREMENTS.map(
  (requirement) => `<specification name="Rule" ifcVersion="IFC4">
<applicability>${ELEMENTS}</applicability><requirements>${requirement}</requirements></specification>`,
).join('')}</specifications></ids>`;

export default (async ({ file, report }) => {
  for (const path of file ? [file] : [largeFile(51), largeFile(512)])
    await withInspectedService(async (service) => {
      const size = formatMiB(statSync(path).size);
      const model = await service.createModel(path);
      let applicable = 0;
      const check = async (): Promise<void> => {
        const { specifications } = await postFile<CheckReport>(service, `${model.path}/checks`, IDS);
        applicable = specifications[0]?.applicable ?? 0;
      };
      const time = await measureMs(check);
      report(`${size}, six IDS facets on ${applicable} objects`, formatMs(time));
      report(`${size}, heap and buffers meanwhile`, formatMiB(await service.inspector.peakMemory(check)));
    });
}) satisfies Benchmark;
