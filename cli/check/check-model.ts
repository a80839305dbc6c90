import { setTimeout as sleep } from 'node:timers/promises';
import type { CheckReport, Finding, ModelClient, SpecificationResult } from '@storeyboard/sdk';
import { CommandError } from '../command-error.ts';
import { countOf } from '../terminal/output.ts';

export interface CheckCriteria {
  findings: boolean;
  /** Findings with these codes do not count. */
  ignore: string[];
  ids: { path: string; content: Blob }[];
}

export interface ModelCheckResult {
  status: 'pass' | 'fail';
  findings: Finding[];
  ids: (CheckReport & { file: string })[];
}

const MAX_LISTED_LINES = 10;

/** Waits for the plans first: drawing adds findings, so the result would otherwise depend on the moment of asking. */
async function allFindings(model: ModelClient, revision: string): Promise<Finding[]> {
  while ((await model.revisions.get(revision)).geometry === 'pending') await sleep(200);
  return Array.fromAsync(model.findings());
}

export async function checkModel(model: ModelClient, criteria: CheckCriteria): Promise<ModelCheckResult> {
  const { name, revision } = await model.get();
  if (!revision) throw new CommandError('no-revision', `The model "${name}" has no file yet. Upload one first.`);
  const ids: ModelCheckResult['ids'] = [];
  for (const { path, content } of criteria.ids) ids.push({ file: path, ...(await model.checks.run(content)) });
  const found = criteria.findings ? await allFindings(model, revision) : [];
  const findings = found.filter(({ code }) => !criteria.ignore.includes(code));
  const passes = !findings.length && ids.every(({ status }) => status === 'pass');
  return { status: passes ? 'pass' : 'fail', findings, ids };
}

function indentFirstLines(lines: string[], omitted = 0): string[] {
  const rest = Math.max(0, lines.length - MAX_LISTED_LINES) + omitted;
  return [...lines.slice(0, MAX_LISTED_LINES), ...(rest ? [`and ${rest} more`] : [])].map((line) => `      ${line}`);
}

function describeFindings(findings: Finding[]): string[] {
  return [...new Set(findings.map(({ code }) => code))].flatMap((code) => {
    const withCode = findings.filter((finding) => finding.code === code);
    const lines = withCode.map(({ object, detail }) => (object ? `${object}: ${detail}` : detail));
    return [`FAIL  ${code} (${countOf(withCode.length, 'finding')})`, ...indentFirstLines(lines)];
  });
}

function describeSpecification(result: SpecificationResult): string[] {
  const failures = result.failures.map((failure) => {
    const entity = `${failure.class} ${failure.object ?? `#${failure.record}`}${failure.name ? ` "${failure.name}"` : ''}`;
    return `${entity}: ${failure.requirement} (found: ${failure.found ?? 'nothing'})`;
  });
  return [
    `${result.status === 'pass' ? 'ok  ' : 'FAIL'}  ${result.name} (${result.failed} of ${result.applicable} fail)`,
    ...indentFirstLines(result.note ? [result.note, ...failures] : failures, result.omitted),
  ];
}

export function describeCheckResult({ status, findings, ids }: ModelCheckResult, criteria: CheckCriteria): string[] {
  const specifications = ids.flatMap((report) => report.specifications);
  const met = specifications.filter((result) => result.status === 'pass').length;
  const totals = [
    ...(criteria.findings ? [countOf(findings.length, 'finding')] : []),
    ...(ids.length ? [`${met} of ${countOf(specifications.length, 'specification')} met`] : []),
  ];
  return [
    ...describeFindings(findings),
    ...specifications.flatMap(describeSpecification),
    `${status === 'pass' ? 'Passed' : 'Failed'}: ${totals.join(', ')}.`,
  ];
}
