import { StoreyboardError } from '@storeyboard/sdk';

export const isTrashedError = (error: unknown): boolean =>
  error instanceof StoreyboardError && error.details.trashed === true;
