import { CircleAlert } from 'lucide-react';
import { Component, type ReactNode } from 'react';
import { errorMessage } from '../queries/errors.ts';
import { Button } from './button.tsx';
import { EmptyState } from './states.tsx';

interface State {
  error?: unknown;
}

export class ErrorBoundary extends Component<{ title?: string; children: ReactNode }, State> {
  override state: State = {};

  static getDerivedStateFromError(error: unknown): State {
    return { error };
  }

  override render(): ReactNode {
    const { title = 'Something went wrong', children } = this.props;
    if (!this.state.error) return children;
    return (
      <EmptyState icon={CircleAlert} title={title} action={<Button onClick={() => location.reload()}>Reload</Button>}>
        {errorMessage(this.state.error)}
      </EmptyState>
    );
  }
}
