import * as z from 'zod';
import { ObjectId, Timestamp, Uuid } from './common.ts';

const CheckStatus = z.enum(['pass', 'fail']);

export const CheckFailure = z
  .object({
    object: ObjectId.nullable().meta({ description: 'Null for an entity without a GlobalId, such as a material.' }),
    record: z.number().meta({ description: 'Its number in the IFC file: 12 for `#12`.' }),
    class: z.string(),
    name: z.string().nullable(),
    storey: ObjectId.nullable(),
    space: ObjectId.nullable(),
    requirement: z.string().meta({ description: 'What was asked for, in words.' }),
    found: z.string().nullable().meta({ description: 'The value found, in SI units; null if there is none.' }),
    property: z.object({ set: z.string(), name: z.string() }).optional(),
    instructions: z.string().optional(),
  })
  .meta({ id: 'CheckFailure' });
/**
 * One entity fails one requirement of an IDS file. `object` is null if it has no GlobalId, and `record` is its number
 * in the IFC file. `found` is its value in SI units, or null if it has none.
 */
export type CheckFailure = z.infer<typeof CheckFailure>;

export const SpecificationResult = z
  .object({
    name: z.string(),
    identifier: z.string().optional(),
    description: z.string().optional(),
    instructions: z.string().optional(),
    cardinality: z.enum(['required', 'optional', 'prohibited']),
    status: CheckStatus,
    applicable: z.number().meta({ description: 'How many entities it applies to.' }),
    failed: z.number().meta({ description: 'How many of them fail.' }),
    failures: z.array(CheckFailure).meta({ description: 'One for each entity and requirement.' }),
    omitted: z.number().meta({ description: 'Failures beyond those listed.' }),
    note: z.string().optional().meta({ description: 'Says so if it applies to nothing, with the likely cause.' }),
  })
  .meta({ id: 'SpecificationResult' });
/**
 * This is the result of one specification of an IDS file. It applies to `applicable` entities, of which `failed` fail.
 * `omitted` counts the failures beyond those listed.
 */
export type SpecificationResult = z.infer<typeof SpecificationResult>;

export const CheckReport = z
  .object({ status: CheckStatus, title: z.string(), revision: Uuid, specifications: z.array(SpecificationResult) })
  .meta({ id: 'CheckReport' });
/** This report tells how one revision of a model meets each specification of an IDS file. */
export type CheckReport = z.infer<typeof CheckReport>;

export const FailureGrouping = z.enum(['storey', 'space']);
/** The failures of a specification become one issue for each storey, or one for each space. */
export type FailureGrouping = z.infer<typeof FailureGrouping>;

export const RaiseQuery = z.object({
  groupBy: FailureGrouping.default('storey'),
  specification: z.string().max(1000).optional().meta({ description: 'Only the specifications of this name.' }),
});
export type RaiseQuery = z.infer<typeof RaiseQuery>;

const IssueNoteReason = z.enum([
  'other-grouping',
  'moved',
  'trashed',
  'objects-removed',
  'objects-missing',
  'specification-changed',
  'specification-missing',
]);
export type IssueNoteReason = z.infer<typeof IssueNoteReason>;

export const IssueNote = z.object({ reason: IssueNoteReason, detail: z.string(), issues: z.array(Uuid) });
/** This tells why a check has kept, moved or left open some `issues`. `detail` says it in words. */
export type IssueNote = z.infer<typeof IssueNote>;

export const RaisedIssues = z
  .object({
    created: z.array(Uuid),
    updated: z.array(Uuid),
    resolved: z.array(Uuid),
    unchanged: z.array(Uuid),
    notes: z.array(IssueNote),
  })
  .meta({ id: 'RaisedIssues', description: 'Ids of issues.' });
/** This lists the ids of a check's issues, by what the check did with each. `notes` explains the special cases. */
export type RaisedIssues = z.infer<typeof RaisedIssues>;

export const RequirementsQuery = z.object({
  filename: z.string().max(255).default('requirements.ids'),
  issues: FailureGrouping.optional().meta({ description: 'Turns the failures of each run into issues, so grouped.' }),
});
export type RequirementsQuery = z.infer<typeof RequirementsQuery>;

export const RequirementsFile = z
  .object({
    id: Uuid,
    title: z.string(),
    filename: z.string(),
    size: z.number(),
    specifications: z.number(),
    issues: FailureGrouping.nullable(),
    by: z.string(),
    createdAt: Timestamp,
  })
  .meta({ id: 'RequirementsFile' });
/**
 * This describes the IDS file that a project keeps. `issues` says how the failures of each run become issues, or is
 * null if they do not.
 */
export type RequirementsFile = z.infer<typeof RequirementsFile>;

export const CheckRun = z
  .object({
    model: Uuid,
    revision: Uuid.nullable(),
    status: z.enum(['running', 'pass', 'fail', 'error']),
    passed: z.number().meta({ description: 'Specifications.' }),
    failed: z.number(),
    error: z
      .object({ code: z.string(), detail: z.string() })
      .optional()
      .meta({ description: 'Why the check could not run, or its issues could not be raised.' }),
    at: Timestamp,
  })
  .meta({ id: 'CheckRun' });
/**
 * This sums up the latest run of a project's IDS file on one model. `passed` and `failed` count specifications, and
 * `error` says why the check could not run, or its issues could not be raised.
 */
export type CheckRun = z.infer<typeof CheckRun>;

export const LatestCheck = CheckRun.extend({ report: CheckReport.nullable(), issues: RaisedIssues.optional() }).meta({
  id: 'LatestCheck',
});
/**
 * This is the latest run of a project's IDS file on one model, with the whole `report` if it has one. `issues` tells
 * what it did with issues, if the file raises them.
 */
export type LatestCheck = z.infer<typeof LatestCheck>;
