import { Storeyboard } from '@storeyboard/sdk';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { CommandError } from '../command-error.ts';
import { ADMIN_TOKEN_FILE, DEFAULT_STATE, StateFolder } from '../serve/state.ts';
import type { OutputOptions } from '../terminal/output.ts';

export const DEFAULT_PORT = 8787;

export interface ServiceOptions extends OutputOptions {
  url: string;
  token?: string;
  project?: string;
  model?: string;
}

function parseUrl(text: string): string {
  if (!/^https?:\/\//i.test(text) || !URL.canParse(text))
    throw new InvalidArgumentError('An address starts with http:// or https://.');
  return new URL(text).origin;
}

/** Adds a command that talks to a service, about all of it, one project or one model. */
export function serviceCommand(parent: Command, usage: string, scope: 'service' | 'project' | 'model'): Command {
  const command = parent
    .command(usage)
    .addOption(
      new Option('--url <address>', 'the service')
        .env('STOREYBOARD_URL')
        .default(`http://127.0.0.1:${process.env.PORT ?? DEFAULT_PORT}`)
        .argParser(parseUrl),
    )
    .addOption(new Option('--token <token>', "default: a local service's operator").env('STOREYBOARD_TOKEN'));
  if (scope !== 'service')
    command.addOption(new Option('-p, --project <name>', "the project's name or id").env('STOREYBOARD_PROJECT'));
  if (scope === 'model')
    command.addOption(new Option('-m, --model <name>', "the model's name or id").env('STOREYBOARD_MODEL'));
  return command;
}

/** Finds the operator's token only for a local service, so that it is never sent to another machine unasked. */
function localOperatorToken(url: string): string | undefined {
  if (!['127.0.0.1', 'localhost'].includes(new URL(url).hostname)) return undefined;
  const { STOREYBOARD_ADMIN_TOKEN, STOREYBOARD_STATE = DEFAULT_STATE } = process.env;
  return STOREYBOARD_ADMIN_TOKEN ?? new StateFolder(STOREYBOARD_STATE).read(ADMIN_TOKEN_FILE);
}

export function connect({ url, token = localOperatorToken(url) }: ServiceOptions): Storeyboard {
  if (!token) throw new CommandError('no-token', `Pass a token for ${url} in STOREYBOARD_TOKEN or with --token.`);
  return new Storeyboard({ url, token: token.trim() });
}

export const modelPageUrl = (url: string, { project, model }: { project: string; model: string }): string =>
  `${url}/projects/${project}/models/${model}`;
