import { derivedId } from '../../../../core/ids.ts';
import { imageTypeOf } from '../../../../core/images.ts';
import { withoutUndefined } from '../../../../core/json.ts';
import { invalid } from '../../../../core/problem.ts';
import type { StoredImage } from '../../../../core/schemas/viewpoints.ts';
import { projectAt } from '../../../../durable-objects/contracts/addresses.ts';
import { fileKey } from '../../../../durable-objects/contracts/files.ts';
import type { ProjectAddress } from '../../../../durable-objects/platform/address.ts';
import type { Env } from '../../../../durable-objects/platform/env.ts';
import { fromR2 } from '../../../../durable-objects/platform/r2.ts';
import type { PackedAttachment } from '../../../../formats/bcf/read/context.ts';
import { type ArchiveFile, readFileBytes } from '../../../../formats/bcf/read/files.ts';
import type { BcfWarningList } from '../../../../formats/bcf/read/warnings.ts';
import type { Bitmap, FileReference, TopicExtras, TopicViewpoint } from '../../../../formats/bcf/topic.ts';
import { streamOf } from '../../../http/stream-of.ts';

const MAX_IMAGE_BYTES = 16 * 1024 * 1024;
/** A write to R2 takes far longer than unpacking, so several are under way at once. */
const MAX_CONCURRENT_WRITES = 6;

/** Moves an archive's images and documents into R2. */
export class Unpacker {
  readonly #env: Env;
  readonly #address: ProjectAddress;
  readonly #isAvailableById = new Map<string, boolean>();
  readonly #pendingWrites: { size: number; done: Promise<unknown> }[] = [];

  constructor(env: Env, address: ProjectAddress) {
    this.#env = env;
    this.#address = address;
  }

  /** Starts to store a viewpoint's images, which are in R2 once `flush` has resolved. */
  async storeViewpointImages(
    topic: string,
    { snapshot, bitmaps = [], ...view }: TopicViewpoint<ArchiveFile>,
    warnings: BcfWarningList,
  ): Promise<TopicViewpoint> {
    const store = (file: ArchiveFile): Promise<StoredImage | undefined> =>
      warnings.attempt(file, () => this.#storeImage(topic, view.id, file));
    const stored: Bitmap<StoredImage>[] = [];
    for (const bitmap of bitmaps) {
      const image = await store(bitmap.image);
      if (image) stored.push({ ...bitmap, image });
    }
    return withoutUndefined({
      ...view,
      snapshot: snapshot && (await store(snapshot)),
      bitmaps: stored.length ? stored : undefined,
    });
  }

  async flush(): Promise<void> {
    await Promise.all(this.#pendingWrites.splice(0).map(({ done }) => done));
  }

  /** Stores an attachment that the project lacks, and tells whether the project has it now. */
  async storeAttachment(
    { file, ...attachment }: PackedAttachment,
    { listed }: { listed: boolean },
    warnings: BcfWarningList,
  ): Promise<boolean> {
    const { bcfAttachments } = projectAt(this.#env, this.#address);
    const { id } = attachment;
    if (!this.#isAvailableById.has(id)) {
      const existed = (await bcfAttachments.find([id])).length > 0;
      const isAdded =
        !existed &&
        (await warnings.attempt(file, () =>
          this.#storeFile(fileKey('bcfDocument', { project: this.#address.project, id }), file),
        ));
      if (isAdded) await bcfAttachments.add(attachment, { listed });
      this.#isAvailableById.set(id, existed || isAdded === true);
    }
    return this.#isAvailableById.get(id) as boolean;
  }

  /** Stores what the extras refer to, and drops the references to what cannot be unpacked. */
  async storeReferencedFiles(
    extras: TopicExtras,
    packed: Map<string, PackedAttachment>,
    warnings: BcfWarningList,
  ): Promise<void> {
    for (const reference of [...extras.files, ...extras.documents, extras.snippet] as (FileReference | undefined)[]) {
      const attachment = reference?.document && packed.get(reference.document);
      if (!attachment || (await this.storeAttachment(attachment, { listed: false }, warnings))) continue;
      delete reference.document;
      reference.url = attachment.filename;
    }
  }

  async #storeImage(topic: string, viewpoint: string, file: ArchiveFile): Promise<StoredImage> {
    const bytesInMemory = (): number => this.#pendingWrites.reduce((sum, { size }) => sum + size, file.size);
    while (
      this.#pendingWrites.length >= MAX_CONCURRENT_WRITES ||
      (this.#pendingWrites.length && bytesInMemory() > MAX_IMAGE_BYTES)
    )
      await this.#pendingWrites.shift()?.done;
    const bytes = await readFileBytes(file, MAX_IMAGE_BYTES);
    const type = imageTypeOf(bytes);
    if (!type) throw invalid('invalid-image', 'It is neither a PNG nor a JPEG image.');
    const id = await derivedId(viewpoint, file.size, file.crc);
    const done = fromR2(
      this.#env.FILES.put(fileKey('issueImage', { project: this.#address.project, issue: topic, id }), bytes),
    );
    // This avoids an unhandled rejection. A failure is thrown where the write is awaited.
    done.catch(() => undefined);
    this.#pendingWrites.push({ size: bytes.length, done });
    return { id, type, size: bytes.length };
  }

  async #storeFile(key: string, file: ArchiveFile): Promise<true> {
    // A first pass finds a damaged file, which in the middle of a write would look like a failure of R2.
    for await (const _ of file.stream());
    const body = streamOf(file.stream()).pipeThrough(new FixedLengthStream(file.size));
    await fromR2(this.#env.FILES.put(key, body));
    return true;
  }
}
