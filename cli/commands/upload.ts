import { parse } from 'node:path';
import type { ModelClient, ProjectClient } from '@storeyboard/sdk';
import type { Command } from 'commander';
import { findCandidate, throwNotFound } from '../service/choose.ts';
import { connect, modelPageUrl, type ServiceOptions, serviceCommand } from '../service/connect.ts';
import { describeRevision } from '../service/describe-revision.ts';
import { openFile } from '../service/files.ts';
import { filenameOf, uploadFile } from '../service/upload-file.ts';
import { countOf, printNote, printResult } from '../terminal/output.ts';

const DETAILS = `
A project or model that does not exist yet is created (a project only with the operator's token).
Without --model, the model is named after the file. An existing model gets a new revision.`;

/** An id that matches nothing is a mistake, never the name of something new. */
const isId = (wanted: string): boolean => /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i.test(wanted);

async function findOrCreateProject(options: ServiceOptions, fileStem: string): Promise<ProjectClient> {
  const client = connect(options);
  const projects = await Array.fromAsync(client.projects.list());
  const found = findCandidate('project', projects, options.project);
  if (found) return client.project(found.id);
  const name = options.project ?? fileStem;
  if (isId(name) || !(await client.me()).operator) throwNotFound('project', projects, name);
  const created = await client.projects.create({ name });
  printNote(`Created the project "${name}".`);
  return created;
}

async function findOrCreateModel(project: ProjectClient, name: string): Promise<ModelClient> {
  const models = await Array.fromAsync(project.models.list());
  const found = findCandidate('model', models, name);
  if (found) return project.model(found.id);
  if (isId(name)) throwNotFound('model', models, name);
  const created = await project.models.create({ name });
  printNote(`Created the model "${name}".`);
  return created;
}

async function upload(path: string, options: ServiceOptions): Promise<void> {
  const content = await openFile(path);
  const fileStem = parse(filenameOf(path)).name;
  const project = await findOrCreateProject(options, fileStem);
  const model = await findOrCreateModel(project, options.model ?? fileStem);
  const revision = await uploadFile(model, { path, content }, options);
  const address = { project: project.id, model: model.id };
  const page = modelPageUrl(options.url, address);
  printResult(options, { ...address, revision, page }, [...describeRevision(revision), page]);
  const previous = revision.summary?.previous;
  if (previous?.unrelated)
    printNote(
      `Warning: this file has ${previous.sharedObjects} of the ${countOf(previous.objects, 'object')} of revision ${previous.number}. If it is the wrong one, go back with:`,
      `  storeyboard revisions restore ${previous.number} --url ${options.url} --project ${project.id} --model ${model.id}`,
    );
}

export function addUpload(program: Command): void {
  serviceCommand(program, 'upload', 'model')
    .description('upload an IFC file and wait until it has been read')
    .argument('<file>', 'an .ifc or .ifczip file; - for standard input')
    .addHelpText('after', DETAILS)
    .action((path: string, _, command: Command) => upload(path, command.optsWithGlobals()));
}
