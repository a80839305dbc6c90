import { batchesOf } from '../../../core/collections.ts';
import { formatBytes, LIMITS } from '../../../core/limits.ts';
import { invalid, tooLarge } from '../../../core/problem.ts';
import type { ProjectMaps } from '../../../core/protocol/documents.ts';
import { ARCHIVE_VERSION, ArchiveManifest } from '../../../core/schemas/archive.ts';
import { listEntries, type ZipEntry } from '../../../formats/zip/directory.ts';
import { readEntry, streamEntry } from '../../../formats/zip/entry.ts';
import type { ByteSource } from '../../../formats/zip/source.ts';
import { modelAt } from '../../contracts/addresses.ts';
import type { TableLoader } from '../../contracts/archive.ts';
import { FILES_FOLDER, MANIFEST_ENTRY, modelTablesEntry, PROJECT_TABLES_ENTRY } from '../../contracts/archive.ts';
import { fileKindOf, projectPrefix } from '../../contracts/files.ts';
import type { ProjectDetailsApi } from '../../contracts/projects.ts';
import type { ProjectAddress } from '../../platform/address.ts';
import type { Env } from '../../platform/env.ts';
import { fromR2 } from '../../platform/r2.ts';
import type { Asynchronous } from '../../platform/remote.ts';
import { damagedArchive } from '../../platform/table-dump.ts';
import type { Room } from '../../sync/room.ts';
import type { CommentStore } from '../issues/comment-store.ts';
import type { IssueStore } from '../issues/issue-store.ts';
import type { ModelStore } from '../models/model-store.ts';
import { openUploadedArchive } from './uploaded-parts.ts';

/** A step must be harmless to repeat. One that returns `waiting` is run again. */
type ImportStep = () => Promise<unknown>;

const TRANSFER_ID = 'import';
const FILES_PER_STEP = 50;
/** A larger file gets a step of its own. */
const MAX_BATCHED_FILE_BYTES = 1024 * 1024;
const MAX_MANIFEST_BYTES = 64 * 1024;

interface Dependencies {
  env: Env;
  address: ProjectAddress;
  room: Room<ProjectMaps>;
  details: ProjectDetailsApi;
  models: ModelStore;
  issues: IssueStore;
  comments: CommentStore;
  tables: TableLoader;
}

/**
 * Lists the steps that turn an uploaded archive into a project. The models' steps appear once the project's own tables
 * are loaded. A running import stores its position in this list, so the order matters.
 */
export async function importSteps(deps: Dependencies): Promise<ImportStep[]> {
  const { env, address, room, details, models, issues, comments, tables } = deps;
  const source = await openUploadedArchive(env.FILES, address);
  const entries = await listEntries(source);
  const { project } = await readManifest(source, entries);
  const requireEntry = (name: string): ZipEntry => {
    const entry = entries.find((candidate) => candidate.name === name);
    if (!entry) throw damagedArchive(`${name} is missing`);
    return entry;
  };
  const files = entries.filter(
    ({ name }) => name.startsWith(FILES_FOLDER) && fileKindOf(name.slice(FILES_FOLDER.length))?.archive,
  );
  const isLarge = ({ size }: ZipEntry): boolean => size > MAX_BATCHED_FILE_BYTES;
  const batches = [
    ...files.filter(isLarge).map((file) => [file]),
    ...batchesOf(
      files.filter((file) => !isLarge(file)),
      FILES_PER_STEP,
    ),
  ];

  const stepsOfModel = (id: string): ImportStep[] => {
    const model = modelAt(env, { ...address, model: id });
    return [
      () => model.create().then(() => loadEntry(source, requireEntry(modelTablesEntry(id)), model.tables)),
      () => model.archive.startReading(),
      async () => {
        const restored = await model.archive.restoreDocument();
        if (restored !== 'waiting' && restored.revision) models.recordRevision(id, restored.revision);
        return restored;
      },
    ];
  };
  return [
    () => loadEntry(source, requireEntry(PROJECT_TABLES_ENTRY), tables),
    async () => writeIssuesToDocument(room, issues, comments),
    ...batches.map((batch) => async () => {
      for (const file of batch)
        await storeEntry(source, file, env.FILES, projectPrefix(address) + file.name.slice(FILES_FOLDER.length));
    }),
    ...models.ids({ withTrashed: true }).flatMap(stepsOfModel),
    () => details.initialize(project.name, project.createdAt),
  ];
}

async function readManifest(source: ByteSource, entries: ZipEntry[]): Promise<ArchiveManifest> {
  const entry = entries.find(({ name, size }) => name === MANIFEST_ENTRY && size <= MAX_MANIFEST_BYTES);
  const bytes = entry ? await readEntry(source, entry) : '';
  const { data } = ArchiveManifest.safeParse(await new Response(bytes).json().catch(() => undefined));
  if (!data)
    throw invalid(
      'not-archive',
      `This zip file is not a Storeyboard archive: it has no ${MANIFEST_ENTRY} of ours at its top.`,
    );
  if (data.version > ARCHIVE_VERSION)
    throw invalid(
      'newer-archive',
      'The archive was written by a later release. Update this service, then import it again.',
    );
  return data;
}

async function loadEntry(
  source: ByteSource,
  entry: ZipEntry,
  tables: TableLoader | Asynchronous<TableLoader>,
): Promise<void> {
  let pieces = 0;
  for await (const chunk of streamEntry(source, entry)) pieces = await tables.stage(TRANSFER_ID, pieces, chunk.slice());
  await tables.load(TRANSFER_ID, pieces);
}

async function storeEntry(source: ByteSource, entry: ZipEntry, bucket: R2Bucket, key: string): Promise<void> {
  if (entry.size > LIMITS.ifcBytes)
    throw tooLarge(`A file in the archive is over ${formatBytes(LIMITS.ifcBytes)}, which no project can hold.`);
  const { readable, writable } = new FixedLengthStream(entry.size);
  const stored = fromR2(bucket.put(key, readable));
  stored.catch(() => undefined);
  const writer = writable.getWriter();
  try {
    for await (const chunk of streamEntry(source, entry)) await Promise.race([writer.write(chunk), stored]);
    await writer.close();
  } catch (error) {
    void writer.abort().catch(() => undefined);
    throw error;
  }
  await stored;
}

function writeIssuesToDocument({ document }: Room<ProjectMaps>, issues: IssueStore, comments: CommentStore): void {
  for (const issue of issues.each())
    document.write(() => {
      if (document.get('issues', issue.id)) return;
      document.set('issues', issue.id, issue);
      for (const comment of comments.ofIssue(issue.id)) document.set('comments', comment.id, comment);
    });
}
