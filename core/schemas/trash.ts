import * as z from 'zod';
import { Project, User } from './access.ts';
import { Timestamp, Uuid } from './common.ts';

const trashFields = {
  trashedBy: User,
  trashedAt: Timestamp,
  expiresAt: Timestamp.meta({ description: 'It is deleted for good at this time, unless it is restored.' }),
};

export const TrashEntry = z
  .object({
    kind: z.enum(['model', 'issue']),
    id: Uuid,
    name: z.string().meta({ description: "The model's name, or the issue's title." }),
    number: z.number().optional().meta({ description: "The issue's number." }),
    ...trashFields,
  })
  .meta({ id: 'TrashEntry' });
/** This model or issue is in its project's trash, and can be restored until `expiresAt`. */
export type TrashEntry = z.infer<typeof TrashEntry>;

export const TrashedProject = Project.extend(trashFields).meta({ id: 'TrashedProject' });
/** This project is in the trash, and can be restored until `expiresAt`. */
export type TrashedProject = z.infer<typeof TrashedProject>;

/** The list of projects has the fields of the trash only for those that are in it. */
export const ListedProject = Project.extend(z.object(trashFields).partial().shape);
export type ListedProject = z.infer<typeof ListedProject>;
