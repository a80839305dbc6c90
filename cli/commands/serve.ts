import { Storeyboard } from '@storeyboard/sdk';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { startLocalService } from '../serve/local-service.ts';
import type { RuntimeOptions } from '../serve/runtime.ts';
import { SampleSeeder } from '../serve/sample.ts';
import { ADMIN_TOKEN_FILE, DEFAULT_STATE, StateFolder } from '../serve/state.ts';
import { DEFAULT_PORT, modelPageUrl } from '../service/connect.ts';
import { type OutputOptions, printNote, printResult } from '../terminal/output.ts';

interface ServeOptions extends OutputOptions {
  port: number;
  state: string;
  sample: boolean;
  verbose?: boolean;
}

type StartService = (options: RuntimeOptions) => Promise<{ url: string }>;

const ENVIRONMENT_HELP = `
Environment:
  STOREYBOARD_ADMIN_TOKEN            the operator's token (default: made once, kept in the state folder)
  STOREYBOARD_SECRET_KEY             encrypts stored credentials (default: likewise)
  STOREYBOARD_ALLOW_PRIVATE_TARGETS  1 lets webhooks and trackers use http, loopback and private addresses`;

const SUBPROTOCOL_NAME = /^[\w!#$%&'*+.^`|~-]+$/;

const MAX_PORT = 65_535;

function parsePort(text: string): number {
  if (!/^\d+$/.test(text.trim()) || Number(text) > MAX_PORT)
    throw new InvalidArgumentError(`A port is a number from 0 to ${MAX_PORT}.`);
  return Number(text);
}

function nextSteps(url: string, state: string, link: string | undefined, shownToken: string | undefined): string[] {
  const command = process.env.npm_command ? 'npx storeyboard' : 'storeyboard';
  const urlOption = new URL(url).port === String(DEFAULT_PORT) ? '' : ` --url ${url}`;
  const token = shownToken && state !== DEFAULT_STATE ? ` --token ${shownToken}` : '';
  return [
    '',
    ...(link ? ['Open the sample building, signed in:', `  ${link}`] : ['Open the review page:']),
    ...(link ? [] : [`  ${url}/${shownToken ? `#token=${shownToken}` : ''}`]),
    'Upload a model of your own there, or from another terminal:',
    `  ${command} upload house.ifc --project "My project"${urlOption}${token}`,
    'Read the API:',
    `  ${url}/v1/openapi.json`,
    '',
    `Operator's token: ${shownToken ?? 'the value of STOREYBOARD_ADMIN_TOKEN'}`,
    `Data is kept in ${state}. Stop with Ctrl+C.`,
  ];
}

/** Returns the sample's sign-in link at once. Its file is uploaded and read while the service runs. */
async function addSample(
  sample: SampleSeeder,
  url: string,
  shownToken: string | undefined,
): Promise<string | undefined> {
  const warn = (error: Error): undefined => {
    printNote(`The sample building could not be added; the next start tries again. ${error.message}`);
  };
  try {
    const address = await sample.ensureModel();
    if (!address) return undefined;
    const token = shownToken ?? (await sample.token(address.project));
    sample.fill(address).catch(warn);
    return `${modelPageUrl(url, address)}#token=${token}`;
  } catch (error) {
    return warn(error as Error);
  }
}

async function serve(options: ServeOptions, startService: StartService): Promise<void> {
  const { env } = process;
  const state = new StateFolder(options.state);
  await state.claim();
  const givenToken = env.STOREYBOARD_ADMIN_TOKEN?.trim();
  const token = givenToken || state.secret(ADMIN_TOKEN_FILE);
  if (!SUBPROTOCOL_NAME.test(token))
    printNote("warning: The operator's token cannot open live documents. Use only letters, digits, - and _ in it.");

  const { url } = await startService({
    port: options.port,
    state: state.path,
    settings: {
      STOREYBOARD_ADMIN_TOKEN: token,
      STOREYBOARD_SECRET_KEY: env.STOREYBOARD_SECRET_KEY ?? state.secret('secret-key'),
      STOREYBOARD_ALLOW_PRIVATE_TARGETS: env.STOREYBOARD_ALLOW_PRIVATE_TARGETS ?? '',
    },
    onLog({ level, message }) {
      if (options.verbose || level !== 'info') console.error(message);
    },
  });
  if (!options.json) console.log(`Storeyboard is running at ${url}`);

  // A token that the operator chose may be in use elsewhere, so it stays out of terminals and logs.
  const shownToken = givenToken ? undefined : token;
  const link = options.sample
    ? await addSample(new SampleSeeder(new Storeyboard({ url, token }), state), url, shownToken)
    : undefined;
  const result = { url, state: state.path, token: shownToken ?? null, sample: link ?? null };
  printResult(options, result, nextSteps(url, options.state, link, shownToken));
}

/** Gives a command the options and the action of `serve`. `npm run dev` uses it to start a service of its own. */
export function configureServe(command: Command, startService: StartService): Command {
  return command
    .addOption(
      new Option('--port <number>', 'the port on 127.0.0.1; 0 takes any free one')
        .env('PORT')
        .default(DEFAULT_PORT)
        .argParser(parsePort),
    )
    .addOption(
      new Option('--state <folder>', 'the folder of all stored data').env('STOREYBOARD_STATE').default(DEFAULT_STATE),
    )
    .option('--no-sample', 'do not add the sample building')
    .option('--verbose', 'log every request, not only warnings and errors')
    .addHelpText('after', ENVIRONMENT_HELP)
    .action(() => serve(command.optsWithGlobals(), startService));
}

export function addServe(program: Command): void {
  const command = program.command('serve').description('run the service and the review page on this machine');
  configureServe(command, startLocalService);
}
