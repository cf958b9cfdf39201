import { Component, type ReactNode, Suspense } from 'react';
import classes from './ui.module.css';

/** Holds an editor that loads on demand. If it cannot be loaded, the rest of the screen goes on working and saving. */
export class Deferred extends Component<
  { fallback: ReactNode; children: ReactNode },
  { hasFailed: boolean }
> {
  override state = { hasFailed: false };

  static getDerivedStateFromError(): { hasFailed: boolean } {
    return { hasFailed: true };
  }

  override render(): ReactNode {
    if (!this.state.hasFailed)
      return <Suspense fallback={this.props.fallback}>{this.props.children}</Suspense>;
    return (
      <div role="alert" className={classes.problem}>
        This editor could not be loaded. Check your connection and reload; your draft is kept.
      </div>
    );
  }
}
