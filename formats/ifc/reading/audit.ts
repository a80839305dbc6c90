import { IfcFile } from '../file.ts';
import { objectFindings } from '../findings/objects.ts';
import { RecordAudit } from '../findings/records.ts';
import { StepScanner } from '../step/scanner.ts';
import type { PhaseSteps, ReadContext } from './context.ts';

const BYTES_PER_STEP = 512 << 10;
const OBJECTS_PER_STEP = 64;
const STEPS_BETWEEN_SAVES = 64;

export function* auditObjects(context: ReadContext): PhaseSteps {
  const file = new IfcFile(context.store, context.state);
  const cursor = file.records.cursor('catalog');
  cursor.seek(context.state.position);
  for (let checked = 1; cursor.key < Infinity; cursor.next(), checked++) {
    for (const finding of objectFindings(file, cursor.key)) context.report(finding);
    if (checked % OBJECTS_PER_STEP === 0)
      yield checked % (OBJECTS_PER_STEP * STEPS_BETWEEN_SAVES) === 0 && context.save(cursor.key + 1, 0);
  }
}

function checkUpTo(end: number, scanner: StepScanner, audit: RecordAudit): boolean {
  while (scanner.end < end) {
    if (!scanner.next()) return false;
    audit.check(scanner);
  }
  return true;
}

export function* auditRecords(context: ReadContext): PhaseSteps {
  const { state } = context;
  const file = new IfcFile(context.store, state);
  const audit = new RecordAudit(context, file);
  const scanner = new StepScanner(file.records.text, state.position);
  for (let step = 1; scanner.end < state.dataEnd; step++) {
    if (!checkUpTo(Math.min(scanner.end + BYTES_PER_STEP, state.dataEnd), scanner, audit)) break;
    const saved = step % STEPS_BETWEEN_SAVES === 0;
    if (saved) audit.checkReferences();
    yield saved && context.save(scanner.end, 0);
  }
  audit.checkReferences();
  yield* audit.checkRepeatedNumbers();
  audit.checkClasses();
  context.reportOmitted();
}
