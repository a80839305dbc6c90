import type { BcfVersion, IssueFilter, SheetExportOptions, SheetFormat } from '@storeyboard/sdk';
import { type Command, Option } from 'commander';
import { chooseModel, chooseProject } from '../service/choose.ts';
import { type ServiceOptions, serviceCommand } from '../service/connect.ts';
import { saveFile } from '../service/files.ts';
import { printResult } from '../terminal/output.ts';

type ExportOptions = ServiceOptions & { output?: string };

/** A download requests one kind of file. `Own` holds the options that only this kind declares. */
type Download<Own> = (options: ExportOptions & Own) => Promise<Response>;

const downloadIfc: Download<{ skipConflicts?: boolean }> = async (options) =>
  (await chooseModel(options)).ifc(options.skipConflicts ? { conflicts: 'skip' } : {});

const downloadBcf: Download<IssueFilter & { bcfVersion: BcfVersion }> = async (options) => {
  const { bcfVersion: version, status, assignee, label, within, search } = options;
  const project = await chooseProject(options);
  const model = options.model && (await chooseModel(options, project)).id;
  return project.bcf.export({ version, model, status, assignee, label, within, search });
};

const downloadSheet: Download<Omit<SheetExportOptions, 'sets'> & { sets?: string }> = async (options) => {
  const format: SheetFormat = options.format ?? (/\.xlsx$/i.test(options.output ?? '') ? 'xlsx' : 'csv');
  const sets = options.sets?.split(',').map((name) => name.trim());
  return (await chooseModel(options)).sheets.export({ format, sets, class: options.class, within: options.within });
};

const downloadArchive: Download<unknown> = async (options) => (await chooseProject(options)).archive.export();

function addKind<Own>(parent: Command, name: string, scope: 'project' | 'model', download: Download<Own>): Command {
  return serviceCommand(parent, name, scope)
    .option('-o, --output <file>', 'where to write; - for standard output (default: a new file in this folder)')
    .action(async (_, command: Command) => {
      const options = command.optsWithGlobals<ExportOptions & Own>();
      const saved = await saveFile(await download(options), { output: options.output, fallback: `export.${name}` });
      if (saved) printResult(options, saved, [`Wrote ${saved.file} (${saved.bytes.toLocaleString('en')} bytes).`]);
    });
}

export function addExport(program: Command): void {
  const parent = program.command('export').description('save a model as IFC or a sheet, issues as BCF, or an archive');
  addKind(parent, 'ifc', 'model', downloadIfc)
    .description('the current revision, with the pending edits written in')
    .option('--skip-conflicts', 'leave disputed properties as they are, instead of refusing');
  addKind(parent, 'bcf', 'model', downloadBcf)
    .description("the project's issues; with --model, only those pinned to it")
    .addOption(new Option('--bcf-version <version>', 'the version of BCF').choices(['2.1', '3.0']).default('2.1'))
    .option('--status <status>', 'only issues with this status')
    .option('--assignee <user>', 'only issues assigned to this user')
    .option('--label <label>', 'only issues with this label')
    .option('--within <id>', 'only issues in this storey or space')
    .option('--search <words>', 'only issues with these words');
  addKind(parent, 'sheet', 'model', downloadSheet)
    .description('the properties, one row for each object')
    .addOption(new Option('--format <format>', 'default: as the output is named, else csv').choices(['csv', 'xlsx']))
    .option('--class <class>', 'only this class and its subclasses')
    .option('--within <id>', 'only objects in this storey or space')
    .option('--sets <names>', 'only these sets, between commas');
  addKind(parent, 'archive', 'project', downloadArchive).description(
    'the whole project: files, edits, history and issues',
  );
}
