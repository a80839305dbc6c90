import { nthId } from '../../../core/ids.ts';
import type { Entity } from '../entity.ts';
import { hashText } from '../objects/ids.ts';
import type { Records } from '../records.ts';
import { encodeRef } from '../step/encode.ts';
import type { EncodedAttributes, FileDraft } from './draft.ts';

const GLOBAL_ID_DIGITS = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$';

function globalIdOf(hex: string): string {
  const bits = BigInt(`0x${hex}`);
  return Array.from({ length: 22 }, (_, at) => GLOBAL_ID_DIGITS[Number((bits >> BigInt(6 * (21 - at))) & 63n)]).join(
    '',
  );
}

/** Makes the attributes of IfcRoot that every new set and relationship begins with: a GlobalId and an owner history. */
export class RootAttributeFactory {
  readonly #records: Records;
  readonly #draft: FileDraft;
  readonly #seed: string;
  #createdCount = 0;
  #fallbackHistory: number | undefined;

  /** The same seed, a UUID, and the same edits give the same GlobalIds. */
  constructor(records: Records, draft: FileDraft, seed: string) {
    this.#records = records;
    this.#draft = draft;
    this.#seed = seed;
  }

  create(owner: Entity): EncodedAttributes {
    const ownerPart = hashText(owner.text('GlobalId') ?? '')
      .toString(16)
      .padStart(8, '0');
    const hex =
      ownerPart +
      nthId(this.#seed, this.#createdCount++)
        .replaceAll('-', '')
        .slice(8);
    return { GlobalId: `'${globalIdOf(hex)}'`, OwnerHistory: encodeRef(this.#historyFor(owner)) };
  }

  #historyFor(owner: Entity): number | null {
    const own = owner.ref('OwnerHistory');
    if (own !== null && this.#records.classOf(own)?.name === 'IfcOwnerHistory') return own;
    if (this.#records.schema !== 'IFC2X3') return null;
    this.#fallbackHistory ??= this.#records.idsOf('IfcOwnerHistory').next().value ?? this.#addHistory();
    return this.#fallbackHistory as number;
  }

  /** Adds an owner history. IFC2X3 requires one, even if the file has got by without. */
  #addHistory(): number {
    const add = (className: string, attributes: EncodedAttributes): string =>
      encodeRef(this.#draft.add(className, attributes));
    const name = "'Storeyboard'";
    const organization = add('IfcOrganization', { Name: name });
    const person = add('IfcPerson', { FamilyName: "'Unknown'" });
    return this.#draft.add('IfcOwnerHistory', {
      OwningUser: add('IfcPersonAndOrganization', { ThePerson: person, TheOrganization: organization }),
      OwningApplication: add('IfcApplication', {
        ApplicationDeveloper: organization,
        Version: "'1'",
        ApplicationFullName: name,
        ApplicationIdentifier: name,
      }),
      ChangeAction: '.NOCHANGE.',
      CreationDate: '0',
    });
  }
}
