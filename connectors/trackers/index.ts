import type { TrackerKind } from '../../core/schemas/trackers.ts';
import type { TrackerService } from '../../durable-objects/project/trackers/service.ts';
import { github } from './github.ts';
import { gitlab } from './gitlab.ts';
import { jira } from './jira.ts';
import { linear } from './linear.ts';

export const SERVICES: Record<TrackerKind, TrackerService> = { github, gitlab, jira, linear };
