import { checkSlice } from '../../../formats/ids/check.ts';
import { readIds } from '../../../formats/ids/read/index.ts';
import { checkInSlices } from '../../../formats/ids/run.ts';
import { openIfc } from '../../../formats/ifc/memory.ts';

export async function check(ifc, idsText, { edits = [], work = undefined } = {}) {
  const [file, ids] = [await openIfc(ifc), readIds(Buffer.from(idsText))];
  let slices = 0;
  const { report } = await checkInSlices(ids, {}, (slice) => {
    slices++;
    return checkSlice(file, structuredClone({ ...slice, edits }), work);
  });
  return { ...report, slices };
}
