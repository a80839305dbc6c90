import { Problem } from './problem.ts';

/** The roles are listed from the lowest to the highest, and each includes those before it. */
export const ROLES = ['viewer', 'reviewer', 'editor', 'admin'] as const;
/**
 * A `viewer` reads, a `reviewer` also works on issues, and an `editor` also edits properties and uploads. An `admin`
 * also manages tokens, webhooks and trackers, and deletes models and the project.
 */
export type Role = (typeof ROLES)[number];

/** The principal is whoever is asking, as their token says. */
export interface Principal {
  user: { id: string; name: string };
  role: Role;
  /** The project is null for the operator, whose token is good for every project. */
  project: string | null;
  tokenId: string;
  /** The token expires at this time, in epoch milliseconds, or never if it is null. */
  expiresAt: number | null;
}

/** Tells whether a role includes the one that is needed. */
export const allows = (role: Role, needed: Role): boolean => ROLES.indexOf(role) >= ROLES.indexOf(needed);

export function requireRole(role: Role, needed: Role): void {
  if (!allows(role, needed))
    throw new Problem(403, 'forbidden', `This needs the role ${needed}, and the token has ${role}. Ask an admin.`);
}
