import type { AroundNavHandler } from 'wouter';

/** Going to the current URL replaces its history entry, so that Back always leads somewhere else. */
export const replaceIfCurrent: AroundNavHandler = (navigate, to, options) =>
  navigate(to, { ...options, replace: options?.replace || to === location.pathname + location.search });
