import type { FileState } from '../state.ts';
import { auditObjects, auditRecords } from './audit.ts';
import { buildCatalog, rankDuplicates } from './catalog.ts';
import { toIfcError } from './content.ts';
import type { PhaseSteps, ReadContext } from './context.ts';
import { type OpenSource, scan } from './scan.ts';
import { sortTables } from './sort.ts';
import { buildStructure } from './structure.ts';

type ReadPhase = (context: ReadContext, source: OpenSource) => PhaseSteps | AsyncGenerator<boolean, void>;

/** Each phase is listed with its usual share of the time. A saved state holds a position in this list. */
const PHASES_UNTIL_READY: [ReadPhase, number][] = [
  [scan, 0.8],
  [sortTables, 0.12],
  [buildCatalog, 0.04],
  [rankDuplicates, 0.01],
  [sortTables, 0],
  [buildStructure, 0.03],
];
/** The audits come last, so that nothing but the findings has to wait for them. */
const PHASES = [...PHASES_UNTIL_READY.map(([phase]) => phase), auditObjects, auditRecords];

export const isReady = ({ phase }: FileState): boolean => phase >= PHASES_UNTIL_READY.length;
export const isAudited = ({ phase }: FileState): boolean => phase >= PHASES.length;

/** Returns how near the file is to being ready, from 0 to 1. */
export const progressOf = ({ phase, done }: FileState): number =>
  PHASES_UNTIL_READY.slice(0, phase + 1).reduce((sum, [, share], at) => sum + share * (at < phase ? 1 : done), 0);

/** Reads on from the last saved state until `isDone` holds. It yields true wherever it may be stopped and resumed. */
export async function* readUntil(
  isDone: (state: FileState) => boolean,
  context: ReadContext,
  source: OpenSource,
): AsyncGenerator<boolean, void> {
  try {
    while (!isDone(context.state)) {
      yield* (PHASES[context.state.phase] as ReadPhase)(context, source);
      context.state.phase++;
      yield context.save(0, 0);
    }
  } catch (error) {
    throw toIfcError(error);
  }
}
