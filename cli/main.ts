import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { addCheck } from './commands/check.ts';
import { addExport } from './commands/export.ts';
import { addImport } from './commands/import.ts';
import { addRevisions } from './commands/revisions.ts';
import { addServe } from './commands/serve.ts';
import { addUpload } from './commands/upload.ts';
import { dropEmptySettings } from './environment.ts';
import { PACKAGE_ROOT } from './package-root.ts';
import { endWithParent } from './parent.ts';
import { reportError } from './terminal/errors.ts';

const EPILOGUE = `
Examples:
  storeyboard serve
  storeyboard upload house.ifc --project "Mill Lane" --model Architecture
  storeyboard export ifc --project "Mill Lane" --model Architecture -o corrected.ifc
  storeyboard check house.ifc --ids requirements.ids

Exit codes: 0 done, 1 a check failed, 2 the command could not be carried out.`;

endWithParent();

// `storeyboard export sheet -o - | head` is no fault, and a service outlives the reader of its log.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

dropEmptySettings();

const { version, description } = JSON.parse(readFileSync(join(PACKAGE_ROOT, 'package.json'), 'utf8'));
const program = new Command('storeyboard')
  .description(description)
  .version(version)
  .option('--json', 'print the result, or the error, as one line of JSON')
  .configureHelp({ showGlobalOptions: true })
  .showHelpAfterError('Add --help to see the usage.')
  .addHelpText('after', EPILOGUE)
  .exitOverride();
for (const add of [addServe, addUpload, addRevisions, addExport, addImport, addCheck]) add(program);

try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = reportError(error, program.opts());
}
