import type { ModelAddress, ProjectAddress, RevisionAddress } from '../platform/address.ts';
import type { FileIds, FileKind } from '../platform/file-kind.ts';
import { fillPath, matchesPath } from '../platform/file-kind.ts';
import { ARCHIVE_FILES } from './archive.ts';
import { BCF_FILES } from './bcf.ts';
import { CHECK_FILES } from './checks.ts';
import { ISSUE_FILES } from './issues.ts';
import { MODEL_FILES } from './models.ts';

/** A key can be made only for a kind that is listed here, so no file is stored without a decision about archives. */
const FILE_KINDS = { ...MODEL_FILES, ...ISSUE_FILES, ...BCF_FILES, ...CHECK_FILES, ...ARCHIVE_FILES };

type Kinds = typeof FILE_KINDS;

// Everything in R2 lies under its owner's prefix, so that deleting the owner is deleting the prefix.
// The first segment is the version of this layout.
export const projectPrefix = ({ project }: ProjectAddress): string => `v1/projects/${project}/`;
export const issuePrefix = (address: ProjectAddress, issue: string): string =>
  `${projectPrefix(address)}issues/${issue}/`;
export const modelPrefix = (address: ModelAddress): string => `${projectPrefix(address)}models/${address.model}/`;
export const revisionPrefix = (address: RevisionAddress): string =>
  `${modelPrefix(address)}revisions/${address.revision}/`;
export const importPrefix = (address: ProjectAddress): string => `${projectPrefix(address)}import/`;

/** Gives a file's key in R2, as in `fileKey('issueImage', { project, issue, id })`. */
export const fileKey = <Kind extends keyof Kinds>(kind: Kind, ids: ProjectAddress & FileIds<Kinds[Kind]>): string =>
  projectPrefix(ids) + fillPath(FILE_KINDS[kind].path, ids);

/** The number is padded, so that R2 lists an import's parts in order. */
export const importPartKey = (address: ProjectAddress, number: number): string =>
  fileKey('importPart', { ...address, part: String(number).padStart(6, '0') });

/** Finds the kind of a file from its key without the project's prefix. */
export const fileKindOf = (name: string): FileKind | undefined =>
  Object.values(FILE_KINDS).find(({ path }) => matchesPath(path, name));
