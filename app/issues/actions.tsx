import type { LiveIssue } from '@storeyboard/sdk';
import { Link2, MapPinPlus, Target, Trash2 } from 'lucide-react';
import { type ReactNode, use, useState } from 'react';
import { paths } from '../navigation/paths.ts';
import { useCan, useIssueBoard, useMe, useProject } from '../project/context.ts';
import { Button } from '../ui/button.tsx';
import { copyToClipboard } from '../ui/copy.tsx';
import { FormDialog } from '../ui/dialog.tsx';
import { Menu, MenuItem } from '../ui/menu.tsx';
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
          onSubmit={() => project.issues.delete(issue.id).then(onDeleted)}
          onClose={() => setIsDeleting(false)}
        >
          <p>It is deleted for everyone, with its comments and viewpoints. To keep the record, close it instead.</p>
        </FormDialog>
      )}
    </>
  );
}
