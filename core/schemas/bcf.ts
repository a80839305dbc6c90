import * as z from 'zod';
import { Uuid } from './common.ts';
import { IssueFilter } from './issues.ts';

export const BcfVersion = z.enum(['2.1', '3.0']);
/** Issues can be exported in these versions of BCF. */
export type BcfVersion = z.infer<typeof BcfVersion>;

export const BcfExportQuery = IssueFilter.extend({ version: BcfVersion.default('2.1') });
/** This query picks the issues to export, as `IssueFilter` does, and the BCF `version`, which is 2.1 by default. */
export type BcfExportQuery = z.input<typeof BcfExportQuery>;

export const BcfImportQuery = z.object({
  model: Uuid.optional().meta({ description: 'The model to pin to, where several hold the same objects.' }),
  restore: z.stringbool().optional().meta({ description: 'Brings back topics whose issues were deleted here.' }),
});
/**
 * In a BCF import, `model` names the model to pin to where several hold the same objects, and `restore` brings back
 * topics whose issues were deleted here.
 */
export type BcfImportQuery = z.infer<typeof BcfImportQuery>;

export const BcfWarning = z.object({ code: z.string(), detail: z.string() }).meta({ id: 'BcfWarning' });
/** A warning tells what a BCF import left out or changed, as a stable `code` and a `detail` for people. */
export type BcfWarning = z.infer<typeof BcfWarning>;

export const BcfTopicReport = z
  .object({
    id: Uuid.nullable().meta({ description: "The issue's id; null for a topic that could not be read." }),
    title: z.string().meta({ description: "The topic's title, or the folder of one that could not be read." }),
    outcome: z.enum(['added', 'updated', 'unchanged', 'skipped']),
    changed: z
      .array(z.string())
      .meta({ description: 'The fields of an existing issue that took the value in the file.' }),
    commentsAdded: z.number(),
    viewpointsAdded: z.number(),
    warnings: z.array(BcfWarning),
  })
  .meta({ id: 'BcfTopicReport' });
/**
 * This tells what became of one topic of a BCF file. `id` is its issue's, or null if the topic could not be read.
 * `changed` lists the fields of an existing issue that took the file's value.
 */
export type BcfTopicReport = z.infer<typeof BcfTopicReport>;

export const BcfImportReport = z
  .object({
    version: z.string().nullable().meta({ description: 'The BCF version that the file states.' }),
    added: z.number(),
    updated: z.number(),
    unchanged: z.number(),
    skipped: z.number(),
    warnings: z.array(BcfWarning).meta({ description: 'About the file as a whole.' }),
    topics: z.array(BcfTopicReport),
  })
  .meta({ id: 'BcfImportReport' });
/**
 * This report counts the topics of a BCF import by outcome, and tells of each. Its own `warnings` are about the file as
 * a whole.
 */
export type BcfImportReport = z.infer<typeof BcfImportReport>;

const Strings = z.array(z.string());

export const Vocabulary = z
  .object({ statuses: Strings, types: Strings, priorities: Strings, labels: Strings, stages: Strings, users: Strings })
  .meta({ id: 'Vocabulary', description: 'The defaults, what imports declared, and what issues use.' });
/**
 * A project's vocabulary lists the values to offer for the fields of an issue: the defaults, what imports declared, and
 * what issues use.
 */
export type Vocabulary = z.infer<typeof Vocabulary>;
