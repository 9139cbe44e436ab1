import { Component, type ReactNode } from "react";
import { Button, Empty } from "../controls";
import { messageOf, useEditor } from "../store";

interface Props {
  /** What failed, as the subject of a sentence: "The diagram". */
  name: string;
  onRetry?(): void;
  children: ReactNode;
}

/** Keeps a crash inside one part of the page. The model is in the store, so it is not touched. */
export class ErrorBoundary extends Component<Props, { failure?: string }> {
  override state: { failure?: string } = {};
  private unsubscribe?: () => void;

  static getDerivedStateFromError(error: unknown): { failure: string } {
    return { failure: messageOf(error) };
  }

  override componentDidMount(): void {
    // An undo or another model often takes the cause away.
    this.unsubscribe = useEditor.subscribe((now, before) => {
      if (this.state.failure !== undefined && now.model !== before.model) this.retry();
    });
  }

  override componentWillUnmount(): void {
    this.unsubscribe?.();
  }

  private readonly retry = (): void => {
    this.props.onRetry?.();
    this.setState({ failure: undefined });
  };

  override render(): ReactNode {
    if (this.state.failure === undefined) return this.props.children;
    return (
      <Empty>
        <strong role="alert">{this.props.name} stopped working. Your model is safe.</strong>
        <p>{this.state.failure}</p>
        <div className="row">
          <Button onClick={this.retry}>Try again</Button>
          <Button onClick={() => location.reload()}>Reload the page</Button>
        </div>
      </Empty>
    );
  }
}
