/** A parameter without a value is left out of the URL. */
export type SearchParams = Record<string, string | null | undefined>;

export function withSearchParams(path: string, params: SearchParams): string {
  const search = new URLSearchParams(Object.entries(params).filter((entry): entry is [string, string] => !!entry[1]));
  return search.size ? `${path}?${search}` : path;
}

/** These functions build the URLs that the routes in `shell/app.tsx` match. */
export const paths = {
  project: (project: string): string => `/projects/${project}`,
  model: (project: string, model: string, params: SearchParams = {}): string =>
    withSearchParams(`/projects/${project}/models/${encodeURIComponent(model)}`, params),
  issues: (project: string, params: SearchParams = {}): string =>
    withSearchParams(`/projects/${project}/issues`, params),
  issue: (project: string, issue: string): string => `/projects/${project}/issues/${issue}`,
  settings: (project: string, section = 'people'): string => `/projects/${project}/settings/${section}`,
};
