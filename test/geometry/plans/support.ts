import { readFileSync } from 'node:fs';
import { openIfc } from '../../../formats/ifc/memory.ts';
import { PlanDrawer } from '../../../geometry/plans/draw.ts';
import { Mesher } from '../../../geometry/plans/mesh/mesher.ts';

const wasm = new WebAssembly.Module(readFileSync(new URL(import.meta.resolve('web-ifc/web-ifc.wasm'))));
let mesher: Mesher | undefined;

/** Draws a whole file as the revision's job does. */
export async function draw(input) {
  const file = await openIfc(input);
  const drafter = new PlanDrawer(file);
  const drawn = [];
  for (let alone = false; ; ) {
    const records = drafter.recordsAfter(file, drawn.at(-1)?.record ?? -1).slice(0, alone ? 1 : undefined);
    if (!records.length) break;
    if (!mesher || mesher.needsRestart) mesher = await Mesher.start(wasm);
    const batch = drafter.draw(file, mesher, records);
    drawn.push(...batch);
    alone = !batch.length;
  }
  const marks = drawn.flatMap((one) => one.marks ?? []);
  return {
    file,
    levels: drafter.levels,
    spaces: drawn.flatMap(({ space }) => space ?? []),
    findings: drawn.flatMap(({ finding }) => finding ?? []),
    on: (plan, layer) => marks.filter((mark) => mark.plan === plan && mark.layer === layer).map(({ item }) => item),
  };
}
