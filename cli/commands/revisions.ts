import type { ModelClient, Revision } from '@storeyboard/sdk';
import type { Command } from 'commander';
import { CommandError } from '../command-error.ts';
import { chooseModel } from '../service/choose.ts';
import { type ServiceOptions, serviceCommand } from '../service/connect.ts';
import { describeRevision } from '../service/describe-revision.ts';
import { printResult } from '../terminal/output.ts';

async function findRevision(model: ModelClient, wanted: string): Promise<Revision> {
  for await (const revision of model.revisions.list())
    if ([revision.id, String(revision.number)].includes(wanted)) return revision;
  throw new CommandError('not-found', `The model has no revision "${wanted}". See: storeyboard revisions list`);
}

function lineOf({ number, status, current, createdAt, filename, by, restoredFrom }: Revision): string {
  const origin = restoredFrom ? `, restored from revision ${restoredFrom}` : '';
  return `${String(number).padStart(3)}  ${(current ? 'current' : status).padEnd(7)}  ${createdAt.slice(0, 10)}  ${filename}, by ${by}${origin}`;
}

async function list(options: ServiceOptions): Promise<void> {
  const revisions = await Array.fromAsync((await chooseModel(options)).revisions.list());
  printResult(options, { revisions }, revisions.length ? revisions.map(lineOf) : ['The model has no revision yet.']);
}

async function restore(wanted: string, options: ServiceOptions): Promise<void> {
  const model = await chooseModel(options);
  const revision = await model.revisions.restore((await findRevision(model, wanted)).id);
  printResult(options, { revision }, describeRevision(revision));
}

async function remove(wanted: string, options: ServiceOptions): Promise<void> {
  const model = await chooseModel(options);
  const revision = await findRevision(model, wanted);
  await model.revisions.delete(revision.id);
  printResult(options, { deleted: revision }, [`Deleted revision ${revision.number} (${revision.filename}).`]);
}

export function addRevisions(program: Command): void {
  const parent = program.command('revisions').description("list, restore or delete a model's revisions");
  serviceCommand(parent, 'list', 'model')
    .description('list them, newest first')
    .action((_, command: Command) => list(command.optsWithGlobals()));
  serviceCommand(parent, 'restore', 'model')
    .description('make an earlier file current again, as a new revision')
    .argument('<revision>', 'its number or id')
    .action((wanted: string, _, command: Command) => restore(wanted, command.optsWithGlobals()));
  serviceCommand(parent, 'delete', 'model')
    .description('delete one that is not current, for good')
    .argument('<revision>', 'its number or id')
    .action((wanted: string, _, command: Command) => remove(wanted, command.optsWithGlobals()));
}
