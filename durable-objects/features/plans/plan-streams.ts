// A plan of a large model is tens of megabytes, so it is streamed from its rows.
import type { Plan } from '../../../core/schemas/plans.ts';
import { planSvg } from '../../../geometry/plans/svg.ts';
import type { PlanStore, StoredLevel } from './plan-store.ts';

const LISTS = ['outline', 'spaces', 'elements', 'stairs'] as const;
const CHUNK_LENGTH = 128 * 1024;
const utf8 = new TextEncoder();

const piecesOf = (store: PlanStore, plan: string, list: (typeof LISTS)[number]): Generator<string> =>
  list === 'spaces' ? store.spacesOn(plan) : store.marksOn(plan, list);

const boundsOf = ({ bounds }: StoredLevel): Plan['bounds'] =>
  bounds ? { min: [bounds.min[0], bounds.min[1]], max: [bounds.max[0], bounds.max[1]] } : null;

/** Yields texts that together are the plan's JSON. */
export function* planJsonPieces(store: PlanStore, level: StoredLevel, revision: string): Generator<string> {
  yield JSON.stringify({ revision, storey: level.id, elevation: level.z, bounds: boundsOf(level) }).slice(0, -1);
  for (const list of LISTS) {
    yield `,"${list}":[`;
    yield* piecesOf(store, level.id, list).map((piece, index) => (index ? `,${piece}` : piece));
    yield ']';
  }
  yield '}';
}

export function planSvgPieces(store: PlanStore, level: StoredLevel, title: string): Generator<string> {
  const items = <List extends (typeof LISTS)[number]>(list: List): Iterable<Plan[List][number]> => ({
    [Symbol.iterator]: () => piecesOf(store, level.id, list).flatMap((piece) => JSON.parse(`[${piece}]`)),
  });
  const lists = {
    outline: items('outline'),
    spaces: items('spaces'),
    elements: items('elements'),
    stairs: items('stairs'),
  };
  return planSvg(title, { bounds: boundsOf(level), ...lists });
}

export function streamOf(pieces: Iterator<string>): ReadableStream<Uint8Array> {
  return new ReadableStream({
    type: 'bytes',
    pull(controller) {
      let text = '';
      let piece = pieces.next();
      for (; !piece.done; piece = pieces.next()) {
        text += piece.value;
        if (text.length > CHUNK_LENGTH) break;
      }
      if (text) controller.enqueue(utf8.encode(text));
      if (!piece.done) return;
      controller.close();
      controller.byobRequest?.respond(0);
    },
  });
}
