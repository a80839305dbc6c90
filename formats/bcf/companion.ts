import * as z from 'zod';
import { Expectation, IssueChanges, Pin } from '../../core/schemas/issues.ts';
import { Camera } from '../../core/schemas/viewpoints.ts';

/** Each exported topic's folder holds a file of this name, which other tools ignore. */
export const COMPANION_FILE_NAME = 'storeyboard.json';

/** The companion file keeps what BCF has no place for, and the values that the export changed to fit its schemas. */
export const CompanionFile = z.object({
  format: z.literal(1),
  origin: z.object({ project: z.string(), exportedAt: z.iso.datetime(), updatedAt: z.iso.datetime() }),
  pin: Pin.pick({ model: true, storey: true, space: true, object: true, position: true }).nullable(),
  /** If this is true, the header's first file was added only to locate the pin. */
  pinInHeader: z.boolean(),
  expects: Expectation.nullable(),
  /** If this is true, the issue has no type, and the markup has a placeholder. */
  untyped: z.boolean(),
  /** This is the due date as the issue has it, which may be a day without a time. */
  due: IssueChanges.shape.due.unwrap(),
  viewpoints: z.array(
    z.object({
      id: z.string(),
      /** The lens is null if the viewpoint has no camera, so that any camera in the file is a placeholder. */
      lens: Camera.pick({ fieldOfView: true, scale: true, aspectRatio: true }).nullable(),
      hasVisibility: z.boolean(),
    }),
  ),
});
export type CompanionFile = z.infer<typeof CompanionFile>;
