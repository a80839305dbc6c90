import { type ComponentProps, type KeyboardEvent, type ReactNode, useEffect, useRef, useState } from 'react';
import { flushSync } from 'react-dom';
import { errorMessage } from '../queries/errors.ts';

interface Props extends Pick<ComponentProps<'input'>, 'type' | 'inputMode' | 'placeholder' | 'className' | 'disabled'> {
  label: string;
  text: string;
  /** This is shown in place of `text` while the field does not have the focus. */
  unfocusedText?: string;
  /** With `wrap` the field grows with a long line, and Enter still saves. With `lines` Enter starts a new line. */
  flow?: 'wrap' | 'lines';
  /** Saves the text. If it throws, the field shows the error's message and keeps the draft. */
  onCommit(text: string): void;
  /**
   * Saving replaces no newer value, so leaving the field always saves. It calls the `onCommit` from when typing began,
   * which knows what the user saw then.
   */
  keepsBoth?: boolean;
}

/** Saves on Enter or on blur, and Escape discards the draft. Others' changes never replace what is being typed. */
export function DraftField({
  label,
  text,
  unfocusedText = text,
  flow,
  onCommit,
  keepsBoth,
  type,
  className = '',
  ...rest
}: Props): ReactNode {
  const [draft, setDraft] = useState<{
    text: string;
    baseText: string;
    baseCommit: Props['onCommit'];
    error?: string;
  }>();
  const [hasFocus, setHasFocus] = useState(false);
  const hasChangedMeanwhile = draft !== undefined && draft.baseText !== text && draft.text !== text;

  const commit = (): void => {
    if (!draft) return;
    try {
      if (draft.text !== (keepsBoth ? draft.baseText : text)) (keepsBoth ? draft.baseCommit : onCommit)(draft.text);
      onRemoval.current = () => undefined;
      setDraft(undefined);
    } catch (error) {
      setDraft({ ...draft, error: errorMessage(error) });
    }
  };
  // A field that is taken away gets no blur, as when a finger selects something else.
  const commitOnLeave = (): unknown => (hasChangedMeanwhile && !keepsBoth) || commit();
  const onRemoval = useRef(commitOnLeave);
  useEffect(() => {
    onRemoval.current = commitOnLeave;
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
    value: draft?.text ?? (hasFocus ? text : unfocusedText),
    'aria-label': label,
    'data-empty': !(draft?.text ?? text),
    'data-dirty': draft !== undefined,
    'aria-invalid': draft?.error !== undefined,
    onChange: ({ target }: { target: { value: string } }) =>
      setDraft({ text: target.value, baseText: draft?.baseText ?? text, baseCommit: draft?.baseCommit ?? onCommit }),
    onFocus: ({ target }: { target: { select(): void } }) => {
      if (unfocusedText === text) return setHasFocus(true);
      // The longer text would otherwise undo the selection that Tab has just made.
      flushSync(() => setHasFocus(true));
      target.select();
    },
    onBlur: () => {
      setHasFocus(false);
      // Replacing someone's newer value takes Enter, not a stray click.
      commitOnLeave();
    },
    onKeyDown,
  };
  const saveKey = flow === 'lines' ? 'Ctrl Enter' : 'Enter';
  const choice = keepsBoth ? `${saveKey} keeps both; Esc drops yours.` : `${saveKey} replaces it; Esc keeps it.`;
  return (
    <div className="grow">
      {flow ? <textarea rows={1} {...field} /> : <input type={type} autoComplete="off" {...field} />}
      {(draft?.error || hasChangedMeanwhile) && (
        <p className="error-text" role="alert">
          {draft.error ?? `Changed to “${text}” while you were typing. ${choice}`}
        </p>
      )}
    </div>
  );
}
