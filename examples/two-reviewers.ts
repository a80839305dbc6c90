// Two people review the sample building: they disagree about a room, settle it, and pin an issue to it.
// Start the service with `npm start`, then run `npm run example -- OPERATOR_TOKEN [URL]`.
import { displayName, type Node, type ProjectClient, Storeyboard } from '@storeyboard/sdk';
import { sampleBuilding } from '../scripts/sample-building/index.ts';

const [operatorToken, url = 'http://127.0.0.1:8787'] = process.argv.slice(2);
if (!operatorToken) {
  console.error("usage: npm run example -- OPERATOR_TOKEN [URL]\n`npm start` prints the operator's token.");
  process.exit(2);
}

// Your backend does this part: it makes the project, and a token for each of its own users.
const project = await new Storeyboard({ url, token: operatorToken }).projects.create({ name: 'Two reviewers' });

async function signIn(id: string, name: string): Promise<ProjectClient> {
  const { token } = await project.tokens.create({ user: { id, name }, role: 'editor', expiresIn: 3600 });
  return new Storeyboard({ url, token }).project(project.id);
}
const architect = await signIn('architect', 'Architect');
const engineer = await signIn('engineer', 'Engineer');

const model = await architect.models.create({ name: 'Architecture' });
await model.upload(sampleBuilding(), { filename: 'library.ifc' });
const inOffice = await model.open();
const onSite = await engineer.model(model.id).open();
const storey = inOffice.storeys()[0] as Node;
const room = inOffice.spaces(storey.id)[0] as Node;

// The engineer has no signal, so neither sees what the other enters.
onSite.disconnect();
onSite.set(room.id, 'Pset_SpaceCommon', 'NetPlannedArea', 58.5);
inOffice.set(room.id, 'Pset_SpaceCommon', 'NetPlannedArea', 64);
await inOffice.saved();
onSite.connect();
await onSite.saved();

for (const { name, edits } of onSite.conflicts()) {
  console.log(
    `${name} of ${displayName(room)} is disputed: ${edits.map(({ by, value }) => `${by} says ${value}`).join(', ')}`,
  );
  const measured = edits.find(({ by }) => by === 'engineer');
  if (measured) onSite.resolve(measured);
}
await onSite.saved();
console.log(`Settled: ${(await model.objects.get(room.id)).sets.Pset_SpaceCommon?.NetPlannedArea?.value}`);

const board = await engineer.issues.open();
board.create({ title: 'Smaller than planned', assignee: 'architect', pin: { model: model.id, space: room.id } });
await board.saved();
for (const { number, title, place } of board.list({ within: storey.id }))
  console.log(`#${number} ${title}: ${place.storey}, ${place.space}`);

for (const live of [inOffice, onSite, board]) live.close();
