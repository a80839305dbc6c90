import { openAsBlob } from 'node:fs';
import { Storeyboard } from '@storeyboard/sdk';
import type { Usage } from './cost/meter.ts';
import { addUsage, MeteredService } from './cost/metered-service.ts';
import { MONTH, PEOPLE, type Team, WORKING_HOURS } from './cost/month.ts';
import { bill, PRICES_READ_ON, SUBSCRIPTION_DOLLARS } from './cost/prices.ts';
import { type BenchOptions, formatMiB } from './support/benchmark.ts';
import { largeFile } from './support/inputs.ts';
import { ADMIN_TOKEN } from './support/service.ts';

const MONTHS_KEPT = 12;
const LIVE_EDITS = 2000;
const MANY_TEAMS = 10_000;

const formatNumber = new Intl.NumberFormat('en', { maximumSignificantDigits: 3 }).format;
const formatDollars = new Intl.NumberFormat('en', { style: 'currency', currency: 'USD' }).format;

/** Sets up a project in mid-review: one revision, and live edits for each later one to carry over. */
async function setUp({ url, miniflare }: MeteredService, file: Blob): Promise<Team> {
  const { id } = await new Storeyboard({ url, token: ADMIN_TOKEN }).projects.create({ name: 'Cost' });
  const grant = { user: { id: 'member', name: 'Member' }, role: 'editor' } as const;
  const { token } = await new Storeyboard({ url, token: ADMIN_TOKEN }).project(id).tokens.create(grant);
  const project = new Storeyboard({ url, token }).project(id);
  const model = await project.models.create({ name: 'Architecture' });
  await model.upload(file);
  const objects = (await Array.fromAsync(model.objects.outlines())).map((object) => object.id);
  await model.edits.create(
    objects.slice(0, LIVE_EDITS).map((object) => ({ object, set: 'Review', name: 'Seen', value: true })),
  );
  const [review, board] = await Promise.all([model.open(), project.issues.open()]);
  async function hibernate(): Promise<void> {
    for (const [className, name] of Object.entries({ ProjectObject: id, ModelObject: `${id}/${model.id}` }))
      await miniflare.unsafeEvictDurableObject('storeyboard', className, { name, webSockets: 'hibernate' });
  }
  return { project, model, review, board, file, objects, hibernate };
}

async function measureMonth(service: MeteredService, team: Team, report: BenchOptions['report']): Promise<Usage> {
  let before = await service.usage();
  const zero = addUsage(before, before, -1);
  let month = zero;
  for (const { what, perMonth, samples, run } of MONTH) {
    for (let sample = 0; sample < samples; sample++) await run(team, sample);
    const after = await service.usage();
    const each = addUsage(zero, addUsage(after, before, -1), 1 / samples);
    const requests = `${formatNumber(each.workerRequests)} + ${formatNumber(each.objectRequests)} requests`;
    const rows = `${formatNumber(each.rowsWritten)} rows written, ${formatNumber(each.rowsRead)} read, ${formatNumber(each.sqliteBytes)} bytes kept`;
    report(
      `${formatNumber(perMonth)} x ${what}`,
      `${requests}, ${formatNumber(each.socketMessages)} messages, ${rows}, ${formatNumber(each.objectMs)} ms`,
    );
    month = addUsage(month, each, perMonth);
    before = after;
  }
  return { ...month, sqliteBytes: month.sqliteBytes * MONTHS_KEPT, r2Bytes: month.r2Bytes * MONTHS_KEPT };
}

function reportBills(month: Usage, report: BenchOptions['report']): void {
  const total = (usage: Usage, teams: number): string =>
    formatDollars(bill(usage, teams).reduce((sum, { dollars }) => sum + dollars, SUBSCRIPTION_DOLLARS));
  const totals = (usage: Usage): string => `${total(usage, 1)}; ${total(usage, MANY_TEAMS)}`;
  const many = bill(month, MANY_TEAMS);
  report(
    `month ${MONTHS_KEPT} at the prices of ${PRICES_READ_ON}`,
    `one team's use; its cost; ${formatNumber(MANY_TEAMS)} teams'`,
  );
  for (const [index, { what, amount, dollars }] of bill(month, 1).entries())
    report(
      `  ${what}`,
      `${formatNumber(amount)}; ${formatDollars(dollars)}; ${formatDollars(many[index]?.dollars ?? 0)}`,
    );
  report(`total with the subscription: a team of ${PEOPLE}; ${formatNumber(MANY_TEAMS)} teams`, totals(month));
  // Duration is the one figure that does not carry over from this machine, where no object waits for a network.
  const awake = { ...month, objectMs: month.objectMs + 2 * WORKING_HOURS * 3_600_000 };
  report("the same, if the project's and the model's objects are billed all working day", totals(awake));
}

export default async function cost({ file, report }: BenchOptions): Promise<void> {
  const content = await openAsBlob(file ?? largeFile(51));
  const service = await MeteredService.start();
  let team: Team | undefined;
  try {
    team = await setUp(service, content);
    report(
      `a month of a team on ${formatMiB(content.size)}, ${formatNumber(team.objects.length)} objects`,
      'each: Worker + object requests, ...',
    );
    reportBills(await measureMonth(service, team, report), report);
  } finally {
    team?.review.close();
    team?.board.close();
    await service.miniflare.dispose();
  }
}
