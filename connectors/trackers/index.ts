import type { TrackerKind } from '../../core/schemas/trackers.ts';
import type { TrackerConnector } from './connector.ts';
import { github } from './github.ts';
import { gitlab } from './gitlab.ts';
import { jira } from './jira.ts';
import { linear } from './linear.ts';

export const TRACKER_CONNECTORS: Record<TrackerKind, TrackerConnector> = { github, gitlab, jira, linear };
