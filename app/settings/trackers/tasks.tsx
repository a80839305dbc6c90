import type { TrackerTask } from '@storeyboard/sdk';
import { useQuery, useQueryClient } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { paths } from '../../navigation/paths.ts';
import { useIssueBoard, useProject } from '../../project/context.ts';
import { Button } from '../../ui/button.tsx';
import { QueryResult } from '../../ui/states.tsx';
import { Table } from '../../ui/table.tsx';
import { trackersQuery, trackerTasksQuery } from '../queries.ts';

const TASK_TEXTS: Record<TrackerTask['kind'], string> = {
  create: 'Create its copy',
  text: 'Send its text',
  status: 'Send its status',
  comment: 'Send a comment',
  read: 'Read its copy',
};

export function TrackerTasks({ tracker }: { tracker: string }): ReactNode {
  const project = useProject();
  const board = useIssueBoard();
  const queryClient = useQueryClient();
  const tasks = useQuery(trackerTasksQuery(project, tracker));
  const drop = async (task: TrackerTask['id']): Promise<void> => {
    await project.trackers.dropTask(tracker, task);
    void queryClient.invalidateQueries(trackersQuery(project));
  };
  return (
    <QueryResult query={tasks}>
      {(list) => (
        <Table headers={['Issue', 'Work', 'Refused because', '']} items={list}>
          {({ id, issue, kind, error }) => ({
            issue: <Link to={paths.issue(project.id, issue)}>{board.get(issue)?.title ?? 'Deleted issue'}</Link>,
            work: TASK_TEXTS[kind],
            error,
            drop: error && (
              <Button className="small" onClick={() => drop(id)}>
                Give up
              </Button>
            ),
          })}
        </Table>
      )}
    </QueryResult>
  );
}
