import { X } from "lucide-react";
import type { ReactNode } from "react";
import { Button, ToneIcon } from "../controls";
import { dismiss, useNotices } from "../store";
import { ErrorBoundary } from "./ErrorBoundary";

/** The open dialog and the notices. */
export function Notices(): ReactNode {
  const { notices, dialog } = useNotices();
  return (
    <>
      {dialog && (
        <div className="dialog-slot">
          <ErrorBoundary name="The dialog">{dialog}</ErrorBoundary>
        </div>
      )}
      <section className="notices" aria-label="Notices" aria-live="polite">
        {notices.map(({ id, message, tone = "info", actions = [] }) => (
          <div key={id} className="notice">
            <ToneIcon tone={tone} />
            <p className="spacer">{message}</p>
            {actions.map(({ label, run }) => (
              <Button
                key={label}
                onClick={() => {
                  dismiss(id);
                  run();
                }}
              >
                {label}
              </Button>
            ))}
            <Button variant="quiet" className="icon-only" icon={X} aria-label="Dismiss" onClick={() => dismiss(id)} />
          </div>
        ))}
      </section>
    </>
  );
}
