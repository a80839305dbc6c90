import type { Command } from 'commander';
import { type CheckCriteria, checkModel, describeCheckResult, type ModelCheckResult } from '../check/check-model.ts';
import { withScratchModel } from '../check/scratch-model.ts';
import { CommandError, EXIT } from '../command-error.ts';
import { chooseModel } from '../service/choose.ts';
import { type ServiceOptions, serviceCommand } from '../service/connect.ts';
import { openFile } from '../service/files.ts';
import { uploadFile } from '../service/upload-file.ts';
import { printResult } from '../terminal/output.ts';

interface CheckOptions extends ServiceOptions {
  findings: boolean;
  ids?: string[];
  ignore?: string[];
}

const DETAILS = `
A file is checked on this machine, and needs no service and no token.
Without a file, a service's model is checked, with its pending edits.

Exit codes: 0 passed, 1 a finding or a failed specification, 2 could not check.`;

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

async function criteriaOf({ findings, ids = [], ignore = [] }: CheckOptions): Promise<CheckCriteria> {
  if (!findings && !ids.length)
    throw new CommandError('usage', 'With --no-findings and no --ids there is nothing to check.');
  return {
    findings,
    ignore: ignore.flatMap((codes) => codes.split(',')).map((code) => code.trim()),
    ids: await Promise.all(ids.map(async (path) => ({ path, content: await openFile(path) }))),
  };
}

async function checkFile(path: string, criteria: CheckCriteria, options: CheckOptions): Promise<ModelCheckResult> {
  const content = await openFile(path);
  return withScratchModel(async (model) => {
    await uploadFile(model, { path, content }, options);
    return checkModel(model, criteria);
  });
}

async function check(path: string | undefined, options: CheckOptions): Promise<void> {
  const criteria = await criteriaOf(options);
  const result =
    path === undefined
      ? await checkModel(await chooseModel(options), criteria)
      : await checkFile(path, criteria, options);
  printResult(options, result, describeCheckResult(result, criteria));
  if (result.status === 'fail') process.exitCode = EXIT.checkFailed;
}

export function addCheck(program: Command): void {
  serviceCommand(program, 'check', 'model')
    .description('list what is wrong in a model, and check it against IDS files')
    .argument('[file]', 'an .ifc or .ifczip file; - for standard input')
    .option('--ids <file>', 'an IDS 1.0 file; may be repeated', collect)
    .option('--ignore <codes>', 'codes of findings that do not count, between commas', collect)
    .option('--no-findings', 'judge by the IDS files alone')
    .addHelpText('after', DETAILS)
    .action((path: string | undefined, _, command: Command) => check(path, command.optsWithGlobals()));
}
