import type { TrackerKind } from '@storeyboard/sdk';

interface TrackerKindForm {
  name: string;
  target: [label: string, example: string];
  credential: string;
  /** This text says what to set up in the tracker, so that its changes come back at once. */
  inbound: string;
  /** If every customer has an address of their own, the form requires it, and shows this one as an example. */
  exampleSite?: string;
  /** The form asks for the type of new issues, and shows this one as the default. */
  defaultIssueType?: string;
  /** The tracker picks its webhook's secret, so ours is not shown and theirs must be entered. */
  picksSecret?: true;
}

export const TRACKER_KINDS: Record<TrackerKind, TrackerKindForm> = {
  github: {
    name: 'GitHub',
    target: ['Repository', 'owner/name'],
    credential: 'A token that may read and write the repository’s issues.',
    inbound: 'In the repository’s settings, add a JSON webhook for issues and issue comments.',
  },
  gitlab: {
    name: 'GitLab',
    target: ['Project', 'group/name'],
    credential: 'An access token with the scope api.',
    inbound: 'In the project’s settings, add a webhook for issue and comment events.',
  },
  jira: {
    name: 'Jira',
    target: ['Project key', 'BIM'],
    credential: 'Your email address and an API token, as email:token.',
    inbound: 'In Jira’s system settings, add a webhook for updated issues and created comments.',
    exampleSite: 'https://example.atlassian.net',
    defaultIssueType: 'Task',
  },
  linear: {
    name: 'Linear',
    target: ['Team key', 'BIM'],
    credential: 'A personal API key.',
    inbound:
      'In Linear’s API settings, add a webhook for issues and comments. Linear picks the secret: enter it here under “Replace the secret”.',
    picksSecret: true,
  },
};
