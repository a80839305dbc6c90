import { type ComponentProps, type KeyboardEvent, type ReactNode, useEffect, useRef, useState } from 'react';
import { flushSync } from 'react-dom';
import { errorMessage } from '../queries/errors.ts';

interface Props extends Pick<ComponentProps<'input'>, 'type' | 'inputMode' | 'placeholder' | 'className' | 'disabled'> {
  label: string;
  text: string;
  /** Shown in place of the text while the field does not have the focus. */
  resting?: string;
  /** `wrap` grows with a long line, and Enter still saves; `lines` takes Enter as a new line. */
  flow?: 'wrap' | 'lines';
  /** May throw, to say what is wrong. The draft then stays. */
  onCommit(text: string): void;
}

/** Saves on Enter or on leaving, and Escape takes the typing back. Others' changes never replace what is being typed. */
export function DraftField({
  label,
  text,
  resting = text,
  flow,
  onCommit,
  type,
  className = '',
  ...rest
}: Props): ReactNode {
  const [draft, setDraft] = useState<{ text: string; over: string; fault?: string }>();
  const [hasFocus, setHasFocus] = useState(false);
  const isOvertaken = draft !== undefined && draft.over !== text && draft.text !== text;

  const commit = (): void => {
    if (!draft) return;
    try {
      if (draft.text !== text) onCommit(draft.text);
      onRemoval.current = () => undefined;
      setDraft(undefined);
    } catch (error) {
      setDraft({ ...draft, fault: errorMessage(error) });
    }
  };
  // A field that is taken away gets no blur, as when a finger selects something else.
  const leave = (): unknown => isOvertaken || commit();
  const onRemoval = useRef(leave);
  useEffect(() => {
    onRemoval.current = leave;
  });
  useEffect(() => () => void onRemoval.current(), []);
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.nativeEvent.isComposing) return;
    if (event.key === 'Escape' && draft) setDraft(undefined);
    else if (event.key === 'Enter' && (flow !== 'lines' || event.ctrlKey || event.metaKey)) commit();
    else return;
    event.preventDefault();
  };
  const field = {
    ...rest,
    className: `inline ${className}`,
    value: draft?.text ?? (hasFocus ? text : resting),
    'aria-label': label,
    'data-empty': !(draft?.text ?? text),
    'data-dirty': draft !== undefined,
    'aria-invalid': draft?.fault !== undefined,
    onChange: ({ target }: { target: { value: string } }) =>
      setDraft({ text: target.value, over: draft?.over ?? text }),
    onFocus: ({ target }: { target: { select(): void } }) => {
      if (resting === text) return setHasFocus(true);
      // The longer text would otherwise undo the selection that Tab has just made.
      flushSync(() => setHasFocus(true));
      target.select();
    },
    onBlur: () => {
      setHasFocus(false);
      // Replacing someone's newer value takes Enter, not a stray click.
      leave();
    },
    onKeyDown,
  };
  return (
    <div className="grow">
      {flow ? <textarea rows={1} {...field} /> : <input type={type} autoComplete="off" {...field} />}
      {(draft?.fault || isOvertaken) && (
        <p className="fault" role="alert">
          {draft.fault ??
            `Changed to “${text}” while you were typing. ${flow === 'lines' ? 'Ctrl Enter' : 'Enter'} replaces it; Esc keeps it.`}
        </p>
      )}
    </div>
  );
}
