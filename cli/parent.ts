import { EXIT } from './command-error.ts';

const POLL_MS = 200;
const RUN_ALONE_BY_NPM = /^(node (cli\/main|scripts\/dev)\.ts|['"]?storeyboard['"]?)( [^&]*)?$/;

/** Ends this process when the launcher or npm script that started it ends, so that no service is left running. */
export function endWithParent(): void {
  const end = (): never => process.exit(EXIT.error);

  // The launcher in bin.ts cannot pass SIGKILL on, but its channel closes.
  process.on('disconnect', end);
  process.channel?.unref();

  // npm hands SIGTERM to the shell that runs its script, and that shell dies without passing it on.
  const parent = process.ppid;
  if (RUN_ALONE_BY_NPM.test(process.env.npm_lifecycle_script ?? ''))
    setInterval(() => process.ppid !== parent && end(), POLL_MS).unref();
}
