import * as z from 'zod';
import { ROLES } from '../roles.ts';
import { Name, Timestamp, Uuid } from './common.ts';

const MAX_TOKEN_LIFETIME_SECONDS = 10 * 365 * 86_400;

export const Role = z.enum(ROLES);

export const User = z.object({ id: Name.max(128), name: Name.max(128) }).meta({ id: 'User' });
/** A user is whoever a token names. Both `id` and `name` are chosen by the admin who creates the token. */
export type User = z.infer<typeof User>;

export const Named = z.object({ name: Name });
/** A new project or model needs only a name. */
export type Named = z.infer<typeof Named>;

export const Project = z.object({ id: Uuid, name: z.string(), createdAt: Timestamp }).meta({ id: 'Project' });
/** A project holds the models, issues and tokens of one team. */
export type Project = z.infer<typeof Project>;

export const Model = z
  .object({
    id: Uuid,
    name: z.string(),
    createdAt: Timestamp,
    revision: Uuid.nullable().meta({ description: 'The current revision; null before the first is ready.' }),
  })
  .meta({ id: 'Model' });
/**
 * A model is a series of revisions of one IFC file. `revision` is the id of the current one, or null until the first is
 * ready.
 */
export type Model = z.infer<typeof Model>;

export const NewToken = z.object({
  user: User,
  role: Role,
  expiresIn: z
    .number()
    .positive()
    .max(MAX_TOKEN_LIFETIME_SECONDS)
    .optional()
    .meta({ description: 'Seconds; never, if left out.' }),
});
/**
 * A new token gives a user a role in one project. It expires after `expiresIn` seconds, or never if that is left out.
 */
export type NewToken = z.infer<typeof NewToken>;

export const Token = z
  .object({ id: Uuid, user: User, role: Role, createdAt: Timestamp, expiresAt: Timestamp.nullable() })
  .meta({ id: 'Token' });
/** This describes a token without its secret text. `expiresAt` is null if it never expires. */
export type Token = z.infer<typeof Token>;

export const MintedToken = Token.extend({ token: z.string().meta({ description: 'Shown once; stored hashed.' }) });
/** A token that was just created comes with its secret text in `token`, which is shown only this once. */
export type MintedToken = z.infer<typeof MintedToken>;

export const Me = z
  .object({ user: User, role: Role, project: Uuid.nullable(), operator: z.boolean(), expiresAt: Timestamp.nullable() })
  .meta({ id: 'Me' });
/**
 * This tells whom a token names and what it may do. The operator's token is good for every project, and has the
 * `project` null.
 */
export type Me = z.infer<typeof Me>;
