import { StoreyboardProvider } from '@storeyboard/sdk/react';
import { type ReactNode, useMemo } from 'react';
import { Link, Redirect, Route, Router, Switch } from 'wouter';
import { IssueRedirect, IssuesPage } from '../issues/page.tsx';
import { replaceIfCurrent } from '../navigation/history.ts';
import { Home } from '../project/home.tsx';
import { Overview } from '../project/overview.tsx';
import { ProjectProvider } from '../project/provider.tsx';
import { QueryScope } from '../queries/client.tsx';
import { errorMessage } from '../queries/errors.ts';
import { type Account, accountFor, allAccounts, createClient } from '../session/accounts.ts';
import { SignIn } from '../session/sign-in.tsx';
import { useLinkToken } from '../session/use-link-token.ts';
import { SettingsPage } from '../settings/page.tsx';
import { EmptyState, Loading } from '../ui/states.tsx';
import { ModelPage } from '../workspace/page.tsx';

export function App(): ReactNode {
  const { isPending, error } = useLinkToken();
  if (isPending) return <Loading label="Signing in" />;
  if (error) return <SignIn reason={`This link did not sign you in. ${errorMessage(error)}`} />;
  return (
    <Router aroundNav={replaceIfCurrent}>
      <Switch>
        <Route path={/\/\//} component={CollapseSlashes} />
        <Route path="/projects/:project/*?">{({ project }) => <ProjectRoute id={project} />}</Route>
        <Route path="/projects" component={HomeRoute} />
        <Route path="/" component={HomeRoute} />
        <Route component={NotFound} />
      </Switch>
    </Router>
  );
}

/** A link has a doubled slash if it was joined to a base URL that ends in one. */
function CollapseSlashes(): ReactNode {
  return <Redirect to={location.pathname.replace(/\/+/g, '/') + location.search} replace />;
}

function HomeRoute(): ReactNode {
  if (!allAccounts().length) return <SignIn />;
  return (
    <QueryScope>
      <Home />
    </QueryScope>
  );
}

function ProjectRoute({ id }: { id: string }): ReactNode {
  const account = accountFor(id);
  if (!account) return <SignIn />;
  return (
    <QueryScope key={`${id} ${account.token}`}>
      <ProjectPages id={id} account={account} />
    </QueryScope>
  );
}

function ProjectPages({ id, account }: { id: string; account: Account }): ReactNode {
  const client = useMemo(() => createClient(account.token), [account.token]);
  return (
    <StoreyboardProvider client={client}>
      <ProjectProvider id={id} account={account}>
        <Switch>
          <Route path="/projects/:project" component={Overview} />
          <Route path="/projects/:project/models/:model/*?">
            {({ model }) => <ModelPage key={model} id={model} />}
          </Route>
          <Route path="/projects/:project/issues" component={IssuesPage} />
          <Route path="/projects/:project/issues/:issue/*?">
            {({ issue }) => <IssueRedirect key={issue} id={issue} />}
          </Route>
          <Route<{ section?: string }> path="/projects/:project/settings/:section?/*?">
            {({ section }) => <SettingsPage section={section} />}
          </Route>
          <Route component={NotFound} />
        </Switch>
      </ProjectProvider>
    </StoreyboardProvider>
  );
}

function NotFound(): ReactNode {
  return (
    <EmptyState title="There is no such page" action={<Link to="/">Go to your projects</Link>}>
      Check that the whole address was copied.
    </EmptyState>
  );
}
