import { type LiveIssue, TRASH_DAYS } from '@storeyboard/sdk';
import { Link2, MapPinPlus, Target, Trash2 } from 'lucide-react';
import { type ReactNode, use, useState } from 'react';
import { paths } from '../navigation/paths.ts';
import { useCan, useIssueBoard, useMe, useProject } from '../project/context.ts';
import { Button } from '../ui/button.tsx';
import { copyToClipboard } from '../ui/copy.tsx';
import { FormDialog } from '../ui/dialog.tsx';
import { Menu, MenuItem } from '../ui/menu.tsx';
import { notify } from '../ui/toasts.tsx';
import { DraftContext } from '../workspace/context.ts';
import { formatIssueNumber } from './format.ts';

export function IssueActions({ issue, onDeleted }: { issue: LiveIssue; onDeleted(): void }): ReactNode {
  const project = useProject();
  const board = useIssueBoard();
  const me = useMe();
  const can = useCan();
  const setPinning = use(DraftContext)?.setPinning;
  const [isDeleting, setIsDeleting] = useState(false);
  const mayDelete = can('admin') || (board.canWrite && !issue.external && issue.author === me.user.id);
  const trash = async (): Promise<void> => {
    const { number } = await project.issues.trash(issue.id);
    onDeleted();
    notify(`Issue #${number} is in the trash.`, {
      onUndo: can('admin') ? () => project.issues.restore(issue.id) : undefined,
    });
  };
  return (
    <>
      <Button
        icon={Link2}
        label="Copy link"
        onClick={() => copyToClipboard(location.origin + paths.issue(project.id, issue.id))}
      />
      {board.canWrite && (setPinning || issue.expects || mayDelete) && (
        <Menu label="More for this issue">
          {setPinning && (
            <MenuItem icon={MapPinPlus} onSelect={() => setPinning(issue.id)}>
              {issue.pin ? 'Move the pin' : 'Pin it to the model'}
            </MenuItem>
          )}
          {issue.expects && (
            <MenuItem icon={Target} onSelect={() => board.update(issue.id, { expects: null })}>
              Stop expecting a value
            </MenuItem>
          )}
          {mayDelete && (
            <MenuItem icon={Trash2} onSelect={() => setIsDeleting(true)}>
              Delete
            </MenuItem>
          )}
        </Menu>
      )}
      {isDeleting && (
        <FormDialog
          title={`Delete issue ${formatIssueNumber(issue)}?`}
          action="Delete the issue"
          isDangerous
          onSubmit={trash}
          onClose={() => setIsDeleting(false)}
        >
          <p>
            It goes to the trash, with its comments and viewpoints, and an admin can restore it for {TRASH_DAYS} days.
            To keep the record, close it instead.
          </p>
        </FormDialog>
      )}
    </>
  );
}
