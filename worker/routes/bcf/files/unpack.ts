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

const LARGEST_IMAGE = 16 * 1024 * 1024;
/** A write to R2 takes far longer than unpacking, so several are under way at once. */
const WRITES_AT_ONCE = 6;

/** Moves an archive's images and documents into R2. */
export class Unpacker {
  readonly #env: Env;
  readonly #address: ProjectAddress;
  readonly #attachments = new Map<string, boolean>();
  readonly #writes: { size: number; done: Promise<unknown> }[] = [];

  constructor(env: Env, address: ProjectAddress) {
    this.#env = env;
    this.#address = address;
  }

  /** Its images are there once `settle` has resolved. */
  async viewpoint(
    topic: string,
    { snapshot, bitmaps = [], ...view }: TopicViewpoint<ArchiveFile>,
    warnings: BcfWarningList,
  ): Promise<TopicViewpoint> {
    const store = (file: ArchiveFile): Promise<StoredImage | undefined> =>
      warnings.attempt(file, () => this.#image(topic, view.id, file));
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

  async settle(): Promise<void> {
    await Promise.all(this.#writes.splice(0).map(({ done }) => done));
  }

  /** Tells whether the project has it now. */
  async attachment(
    { file, ...attachment }: PackedAttachment,
    listed: boolean,
    warnings: BcfWarningList,
  ): Promise<boolean> {
    const { bcfAttachments } = projectAt(this.#env, this.#address);
    const { id } = attachment;
    if (!this.#attachments.has(id)) {
      const isThere = (await bcfAttachments.find([id])).length > 0;
      const isStored =
        !isThere &&
        (await warnings.attempt(file, () =>
          this.#stream(fileKey('bcfDocument', { project: this.#address.project, id }), file),
        ));
      if (isStored) await bcfAttachments.add(attachment, { listed });
      this.#attachments.set(id, isThere || isStored === true);
    }
    return this.#attachments.get(id) as boolean;
  }

  /** Stores what the extras refer to, and drops the references to what cannot be unpacked. */
  async extras(extras: TopicExtras, packed: Map<string, PackedAttachment>, warnings: BcfWarningList): Promise<void> {
    for (const reference of [...extras.files, ...extras.documents, extras.snippet] as (FileReference | undefined)[]) {
      const attachment = reference?.document && packed.get(reference.document);
      if (!attachment || (await this.attachment(attachment, false, warnings))) continue;
      delete reference.document;
      reference.url = attachment.filename;
    }
  }

  async #image(topic: string, viewpoint: string, file: ArchiveFile): Promise<StoredImage> {
    const held = (): number => this.#writes.reduce((sum, { size }) => sum + size, file.size);
    while (this.#writes.length >= WRITES_AT_ONCE || (this.#writes.length && held() > LARGEST_IMAGE))
      await this.#writes.shift()?.done;
    const bytes = await readFileBytes(file, LARGEST_IMAGE);
    const type = imageTypeOf(bytes);
    if (!type) throw invalid('invalid-image', 'It is neither a PNG nor a JPEG image.');
    const id = await derivedId(viewpoint, file.size, file.crc);
    const done = fromR2(
      this.#env.FILES.put(fileKey('issueImage', { project: this.#address.project, issue: topic, id }), bytes),
    );
    // Its failure is thrown where it is awaited.
    done.catch(() => undefined);
    this.#writes.push({ size: bytes.length, done });
    return { id, type, size: bytes.length };
  }

  async #stream(key: string, file: ArchiveFile): Promise<true> {
    // A first pass finds a damaged file, which in the middle of a write would look like a failure of R2.
    for await (const _ of file.stream());
    const body = streamOf(file.stream()).pipeThrough(new FixedLengthStream(file.size));
    await fromR2(this.#env.FILES.put(key, body));
    return true;
  }
}
