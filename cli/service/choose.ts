import type { ModelClient, ProjectClient } from '@storeyboard/sdk';
import { CommandError } from '../command-error.ts';
import { connect, type ServiceOptions } from './connect.ts';

interface Candidate {
  id: string;
  name: string;
}

type CandidateKind = 'project' | 'model';

const MAX_LISTED_CANDIDATES = 20;

const normalizeName = (name: string): string => name.trim().normalize().toLowerCase();

function describeCandidates(candidates: Candidate[]): string {
  const labels = candidates.slice(0, MAX_LISTED_CANDIDATES).map(({ id, name }) => `"${name}" (${id})`);
  return labels.join(', ') + (candidates.length > MAX_LISTED_CANDIDATES ? ', ...' : '');
}

/** Finds the candidate with this id or name or, if none is wanted, the only one. Throws if several fit. */
export function findCandidate(
  kind: CandidateKind,
  candidates: Candidate[],
  wanted: string | undefined,
): Candidate | undefined {
  const exact = candidates.filter(({ id, name }) => wanted === undefined || wanted === id || wanted === name);
  const found = exact.length
    ? exact
    : candidates.filter(({ name }) => normalizeName(name) === normalizeName(wanted ?? ''));
  if (found.length > 1)
    throw new CommandError('ambiguous', `Choose a ${kind} with --${kind}: ${describeCandidates(found)}.`);
  return found[0];
}

export function throwNotFound(kind: CandidateKind, candidates: Candidate[], wanted: string | undefined): never {
  const others = candidates.length ? `There is ${describeCandidates(candidates)}.` : 'Upload a file to make one.';
  throw new CommandError('not-found', `This token reaches no ${kind}${wanted ? ` "${wanted}"` : ''}. ${others}`);
}

async function choose(
  kind: CandidateKind,
  list: AsyncIterable<Candidate>,
  wanted: string | undefined,
): Promise<string> {
  const candidates = await Array.fromAsync(list);
  return (findCandidate(kind, candidates, wanted) ?? throwNotFound(kind, candidates, wanted)).id;
}

export async function chooseProject(options: ServiceOptions): Promise<ProjectClient> {
  const client = connect(options);
  return client.project(await choose('project', client.projects.list(), options.project));
}

export async function chooseModel(options: ServiceOptions, project?: ProjectClient): Promise<ModelClient> {
  project ??= await chooseProject(options);
  return project.model(await choose('model', project.models.list(), options.model));
}
