import { useEffect, useState } from 'react';
import { parseTokenFragment, signIn } from './accounts.ts';

interface LinkSignIn {
  isPending: boolean;
  error?: Error;
}

function signInFromFragment(): Promise<unknown> | undefined {
  const token = parseTokenFragment(location.hash);
  if (!token) return undefined;
  history.replaceState(history.state, '', location.pathname + location.search);
  return signIn(token);
}

const initialSignIn = signInFromFragment();

/** Signs in with the token in a link's fragment, also when the link is pasted into a tab that shows its page. */
export function useLinkToken(): LinkSignIn {
  const [state, setState] = useState<LinkSignIn>({ isPending: Boolean(initialSignIn) });
  useEffect(() => {
    const track = (attempt: Promise<unknown> | undefined): void => {
      if (!attempt) return;
      setState({ isPending: true });
      attempt.then(
        () => setState({ isPending: false }),
        (error) => setState({ isPending: false, error }),
      );
    };
    const onHashChange = (): void => track(signInFromFragment());
    track(initialSignIn);
    addEventListener('hashchange', onHashChange);
    return () => removeEventListener('hashchange', onHashChange);
  }, []);
  return state;
}
