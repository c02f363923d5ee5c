import { Bug } from 'lucide-react';
import { Component, type ReactNode } from 'react';
import { Button } from '../controls/Button';
import { Empty } from '../controls/layout';
import { messageOf } from '../state/notices';

/** A view that breaks takes neither the others nor the connection bar with it. */
export class ErrorBoundary extends Component<{ children: ReactNode }, { problem?: string }> {
  override state: { problem?: string } = {};

  static getDerivedStateFromError(error: unknown): { problem: string } {
    return { problem: messageOf(error) };
  }

  override render(): ReactNode {
    const { problem } = this.state;
    if (problem === undefined) return this.props.children;
    return (
      <Empty
        icon={Bug}
        title="This view broke"
        text={`${problem}. The board and any recording go on.`}
      >
        <Button onClick={() => this.setState({ problem: undefined })}>Try again</Button>
      </Empty>
    );
  }
}
