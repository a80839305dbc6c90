import type { LiveComment, LiveIssue } from '@storeyboard/sdk';
import { Pencil, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useIssueBoard, useMe, useProject } from '../project/context.ts';
import { useUserLookup } from '../project/queries.ts';
import { Avatar } from '../ui/avatar.tsx';
import { Button } from '../ui/button.tsx';
import { FormDialog } from '../ui/dialog.tsx';
import { TextAreaField } from '../ui/form.tsx';
import { Menu, MenuItem } from '../ui/menu.tsx';
import { Badge } from '../ui/states.tsx';
import { Time } from '../ui/time.tsx';
import { reportFailure } from '../ui/toasts.tsx';

/** Holds each issue's unsent comment, so that looking at something else does not lose it. */
const commentDrafts = new Map<string, string>();

export function Comments({ issue }: { issue: LiveIssue }): ReactNode {
  const board = useIssueBoard();
  if (!issue.comments.length && !board.canWrite) return null;
  return (
    <section className="block stack" aria-label="Comments">
      {issue.comments.map((comment) => (
        <Comment key={comment.id} comment={comment} />
      ))}
      {board.canWrite && <Composer issue={issue.id} />}
    </section>
  );
}

function Composer({ issue }: { issue: string }): ReactNode {
  const board = useIssueBoard();
  const [text, setText] = useState(commentDrafts.get(issue) ?? '');
  const write = (next: string): void => {
    commentDrafts.set(issue, next);
    setText(next);
  };
  const send = (): void => {
    if (!text.trim()) return;
    board.comment(issue, text.trim());
    write('');
  };
  return (
    <div className="stack tight">
      <textarea
        aria-label="Write a comment"
        placeholder="Write a comment"
        value={text}
        onChange={({ target }) => write(target.value)}
        onKeyDown={({ key, ctrlKey, metaKey }) => key === 'Enter' && (ctrlKey || metaKey) && reportFailure(send)}
      />
      <div className="row end">
        <Button disabled={!text.trim()} onClick={send}>
          Comment
        </Button>
      </div>
    </div>
  );
}

function Comment({ comment }: { comment: LiveComment }): ReactNode {
  const project = useProject();
  const board = useIssueBoard();
  const me = useMe();
  const userOf = useUserLookup();
  const [dialog, setDialog] = useState<'edit' | 'delete'>();
  const { id, issue, text, external, saved } = comment;
  const author = external ? { id: comment.author, name: comment.author } : userOf(comment.author);
  const close = (): void => setDialog(undefined);
  return (
    <article className="comment">
      <Avatar user={author} />
      <header className="row">
        <strong className="truncate">{author.name}</strong>
        {external && <Badge>External</Badge>}
        <span className="hint grow truncate">
          {saved ? <Time at={comment.createdAt} /> : 'Not sent yet'}
          {comment.updatedAt && ', edited'}
        </span>
        {saved && board.canWrite && !external && author.id === me.user.id && (
          <Menu label="More for this comment" className="quiet square small">
            <MenuItem icon={Pencil} onSelect={() => setDialog('edit')}>
              Edit
            </MenuItem>
            <MenuItem icon={Trash2} onSelect={() => setDialog('delete')}>
              Delete
            </MenuItem>
          </Menu>
        )}
      </header>
      <p className={text ? 'prose' : 'muted'}>{text || 'Added a viewpoint.'}</p>
      {dialog === 'edit' && (
        <FormDialog
          title="Edit the comment"
          action="Save"
          onSubmit={(field) => project.issues.updateComment(issue, id, field('text'))}
          onClose={close}
        >
          <TextAreaField label="Text" name="text" defaultValue={text} required />
        </FormDialog>
      )}
      {dialog === 'delete' && (
        <FormDialog
          title="Delete the comment?"
          action="Delete"
          isDangerous
          onSubmit={() => project.issues.deleteComment(issue, id)}
          onClose={close}
        >
          <p className="prose">{text}</p>
        </FormDialog>
      )}
    </article>
  );
}
