import { statSync } from 'node:fs';
import { type Benchmark, formatMiB, formatMs, measureMs } from './support/benchmark.ts';
import { largeFile } from './support/inputs.ts';
import { postFile } from './support/post-file.ts';
import { withInspectedService } from './support/service.ts';

export default (({ file = largeFile(51), report }) =>
  withInspectedService(async (service) => {
    const size = formatMiB(statSync(file).size);
    const { path } = await service.createModel(file);
    for (const format of ['csv', 'xlsx']) {
      let sheet = new ArrayBuffer(0);
      const steps = {
        export: async (): Promise<void> => {
          sheet = await (await service.send('GET', `${path}/sheet?format=${format}`)).arrayBuffer();
        },
        import: (): Promise<unknown> => postFile(service, `${path}/sheet?dryRun=true`, sheet),
      };
      for (const [name, step] of Object.entries(steps)) {
        const time = formatMs(await measureMs(step));
        const memory = formatMiB(await service.inspector.peakMemory(step));
        report(
          `${size}, ${name} of all properties as ${format} (${formatMiB(sheet.byteLength)})`,
          `${time}, ${memory}`,
        );
      }
    }
  })) satisfies Benchmark;
