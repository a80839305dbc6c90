// Deploys to the Cloudflare account that wrangler is signed in to. See docs/operators/deployment.md.
import { readFileSync } from 'node:fs';
import { Option, program } from 'commander';
import { checkUpload } from './deploy/check-upload.ts';
import { deploy } from './deploy/deploy.ts';
import { DeployError, Wrangler } from './deploy/wrangler.ts';

const { dryRun, rotateToken, ignoreStartupTime } = program
  .name('npm run deploy --')
  .description('Set up the bucket and the secrets, and deploy to Cloudflare.')
  .option('--dry-run', 'only check the upload and its start-up time; needs no account and no network')
  .option('--rotate-token', "replace the operator's token")
  .addOption(
    new Option(
      '--ignore-startup-time',
      'a dry run that prints the start-up time, but passes on a slow machine too',
    ).implies({ dryRun: true }),
  )
  .parse()
  .opts();

const { name, r2_buckets, modules } = JSON.parse(readFileSync('dist/runtime.json', 'utf8'));
const wrangler = new Wrangler('node_modules/wrangler/bin/wrangler.js');

try {
  checkUpload(wrangler, modules, { ignoreStartupTime });
  // `npm run deploy --dry-run`, without the two dashes between, reaches a script only as this variable.
  if (dryRun || process.env.npm_config_dry_run) console.log('Dry run: nothing was deployed.');
  else
    deploy(wrangler, {
      worker: name,
      bucket: r2_buckets[0].bucket_name,
      rotateToken,
      given: process.env,
      tokenFolder: '.wrangler',
      log: console.log,
    });
} catch (error) {
  if (!(error instanceof DeployError)) throw error;
  console.error(`error: ${error.message}`);
  process.exitCode = 1;
}
