import { type ReactNode, useId } from 'react';
import mark from '../shell/mark.svg';
import { Field, Form } from '../ui/form.tsx';
import { Notice } from '../ui/states.tsx';
import { parseTokenFragment, signIn } from './accounts.ts';

export function SignIn({ reason }: { reason?: string }): ReactNode {
  const heading = useId();
  const submit = async (text: (name: string) => string): Promise<void> => {
    await signIn(parseTokenFragment(text('token')) ?? text('token'));
    location.reload();
  };
  return (
    <main className="centred">
      <section className="card sign-in stack" aria-labelledby={heading}>
        <img src={mark} alt="" width={36} height={36} />
        <h1 id={heading}>Sign in to Storeyboard</h1>
        {reason && <Notice tone="warning">{reason}</Notice>}
        <p className="muted">
          Open the invitation link that a project’s admin sent you, or paste it here. If you run the service, use the
          link that it prints when it starts.
        </p>
        <Form action="Sign in" onSubmit={submit}>
          <Field label="Link or token" name="token" type="password" autoComplete="off" required />
        </Form>
      </section>
    </main>
  );
}
