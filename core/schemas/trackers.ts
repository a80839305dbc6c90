import * as z from 'zod';
import { formatCount } from '../limits.ts';
import { Name, Timestamp, Uuid } from './common.ts';
import { Health } from './health.ts';

const MAX_CREDENTIAL_LENGTH = 4096;

export const TrackerKind = z.enum(['github', 'gitlab', 'jira', 'linear']);
/** Issues can be mirrored in these trackers. */
export type TrackerKind = z.infer<typeof TrackerKind>;

const TrackerSettings = z.object({
  target: z.string().trim().min(1).max(255).meta({ description: 'The repository (`owner/name`), project or team.' }),
  credential: z
    .string()
    .trim()
    .regex(
      new RegExp(`^[ -~]{1,${MAX_CREDENTIAL_LENGTH}}$`),
      `must be 1 to ${formatCount(MAX_CREDENTIAL_LENGTH)} ASCII characters on one line`,
    )
    .meta({ description: 'An API token; for Jira `email:token`. Stored encrypted and never shown.' }),
  baseUrl: z
    .string()
    .trim()
    .min(1)
    .max(2048)
    .nullish()
    .meta({ description: "Replaces the API's origin. Jira needs it." }),
  issueType: Name.nullish().meta({
    description: 'Jira only: the type of new issues. Left out: Task, if there is one.',
  }),
});

const mirrorExisting = z.boolean().optional().meta({ description: 'Also mirror the open issues that already exist.' });

export const NewTracker = TrackerSettings.extend({ kind: TrackerKind, mirrorExisting });
/**
 * These settings connect a tracker. `target` is the repository (`owner/name`), project or team. `credential` is an API
 * token, or `email:token` for Jira, which also needs `baseUrl`. `mirrorExisting` also mirrors the open issues that
 * already exist.
 */
export type NewTracker = z.infer<typeof NewTracker>;

export const TrackerChanges = TrackerSettings.extend({ enabled: z.boolean() }).partial();
/**
 * An update of a tracker changes only the settings that it gives. While `enabled` is false, work waits and nothing is
 * taken in.
 */
export type TrackerChanges = z.infer<typeof TrackerChanges>;

export const TrackerSync = z.object({ mirrorExisting });
/** With `mirrorExisting`, a sync of a tracker also mirrors the open issues that already exist. */
export type TrackerSync = z.infer<typeof TrackerSync>;

export const Tracker = z
  .object({
    id: Uuid,
    kind: TrackerKind,
    target: z.string(),
    baseUrl: z.string().nullable(),
    issueType: z.string().nullable(),
    enabled: z.boolean().meta({ description: 'While false, work waits and nothing is taken in.' }),
    createdAt: Timestamp,
    mirrored: z.number().meta({ description: 'How many issues have a copy there.' }),
    inbound: z.object({
      url: z.string().meta({ description: "Where the tracker's own webhook is pointed." }),
      lastEventAt: Timestamp.nullable().meta({ description: 'Null until a correctly signed event has arrived.' }),
    }),
    health: Health,
  })
  .meta({ id: 'Tracker' });
/**
 * This describes a connection to a tracker, without its credential. `mirrored` counts the issues that have a copy
 * there, and the tracker's own webhook is pointed at `inbound.url`.
 */
export type Tracker = z.infer<typeof Tracker>;

export const TrackerWithSecret = Tracker.extend({
  inbound: Tracker.shape.inbound.extend({ secret: z.string().meta({ description: 'Shown once; stored encrypted.' }) }),
});
/** A tracker that is new, or whose secret was replaced, comes with `inbound.secret`, which is shown only this once. */
export type TrackerWithSecret = z.infer<typeof TrackerWithSecret>;

export const InboundSecret = z.object({
  secret: z.string().trim().min(16).max(255).optional().meta({
    description: 'One that the tracker chose, as Linear does. Left out: a new random one.',
  }),
});
/** Give the `secret` that a tracker chose for its own webhook, as Linear does, or leave it out to get a random one. */
export type InboundSecret = z.infer<typeof InboundSecret>;

export const TrackerTask = z
  .object({
    id: z.string(),
    kind: z.enum(['create', 'text', 'status', 'comment', 'read']),
    issue: Uuid,
    comment: Uuid.nullable(),
    error: z.string().nullable().meta({ description: 'Why the tracker refused it.' }),
    nextAttemptAt: Timestamp,
  })
  .meta({ id: 'TrackerTask', description: 'Work that waits for a tracker.' });
/** A task is a piece of work that waits for a tracker. `error` says why the tracker refused it, if it did. */
export type TrackerTask = z.infer<typeof TrackerTask>;
