import type { SheetChange, SheetImportOptions } from '@storeyboard/sdk';
import { type Command, Option } from 'commander';
import { chooseModel, chooseProject } from '../service/choose.ts';
import { connect, type ServiceOptions, serviceCommand } from '../service/connect.ts';
import { openFile } from '../service/files.ts';
import { countOf, printResult } from '../terminal/output.ts';

async function importArchive(file: Blob, options: ServiceOptions): Promise<void> {
  const { id, name } = await connect(options).projects.import(file);
  printResult(options, { project: id, name }, [`Imported "${name}" as the project ${id}.`]);
}

async function importBcf(file: Blob, options: ServiceOptions): Promise<void> {
  const project = await chooseProject(options);
  const model = options.model && (await chooseModel(options, project)).id;
  const report = await project.bcf.import(file, { model });
  const { added, updated, unchanged, skipped } = report;
  printResult(options, report, [
    ...report.warnings.map(({ detail }) => detail),
    ...report.topics.flatMap(({ title, warnings }) => warnings.map(({ detail }) => `${title}: ${detail}`)),
    `Issues: ${added} added, ${updated} updated, ${unchanged} unchanged, ${skipped} skipped.`,
  ]);
}

function describeChange({ row, column, objectName, object, before, value, conflict }: SheetChange): string {
  const change = `${JSON.stringify(before)} -> ${JSON.stringify(value)}${conflict ? ' (conflict)' : ''}`;
  return `row ${row}, ${objectName ?? object}, ${column}: ${change}`;
}

async function importSheet(file: Blob, options: ServiceOptions & SheetImportOptions): Promise<void> {
  const { dryRun, decimal, encoding, skipAmbiguous, settleConflicts } = options;
  const report = await (await chooseModel(options)).sheets.import(file, {
    dryRun,
    decimal,
    encoding,
    skipAmbiguous,
    settleConflicts,
  });
  printResult(options, report, [
    ...(dryRun ? report.changes.map(describeChange) : []),
    ...report.skipped.map(({ row, column, detail }) => `Skipped row ${row}, ${column}: ${detail}`),
    ...report.ignoredColumns.map((column) => `Ignored the column ${column}.`),
    `${dryRun ? 'Would store' : 'Stored'} ${countOf(report.edits, 'edit')}, ${report.conflicts} in conflict.`,
    ...(report.settled ? [`${dryRun ? 'Would settle' : 'Settled'} ${countOf(report.settled, 'conflict')}.`] : []),
  ]);
}

export function addImport(program: Command): void {
  const parent = program.command('import').description('take back a sheet, a BCF file or an archive');
  const addKind = (name: string, scope: 'service' | 'model', run: typeof importArchive): Command =>
    serviceCommand(parent, name, scope)
      .argument('<file>', 'the file; - for standard input')
      .action(async (path: string, _, command: Command) => run(await openFile(path), command.optsWithGlobals()));

  addKind('sheet', 'model', importSheet)
    .description('turn the changed cells of a CSV or XLSX file into edits')
    .option('--dry-run', 'show the changes, and store nothing')
    .addOption(
      new Option('--decimal <mark>', 'the decimal mark, where cells leave it open').choices(['point', 'comma']),
    )
    .option('--encoding <name>', "a CSV file's code page, such as windows-1251")
    .option('--skip-ambiguous', 'leave ambiguous cells out, instead of refusing')
    .option('--settle-conflicts', 'let a changed cell replace all the disputed values that the sheet listed');
  addKind('bcf', 'model', importBcf).description("merge a BCF file into the project's issues");
  addKind('archive', 'service', importArchive).description("make a new project; needs the operator's token");
}
