import { X } from "lucide-react";
import { Dialog as Radix } from "radix-ui";
import { type ReactNode, useState } from "react";
import { closeDialog } from "../store";
import { Button } from "./Button";

interface DialogProps {
  title: string;
  /** In pixels. */
  width?: number;
  /** Buttons at the foot, the main one last. */
  actions?: ReactNode;
  /** Only the children, with no heading or margins. */
  frameless?: boolean;
  onClose?(): void;
  children: ReactNode;
}

/** A modal dialog, shown with `openDialog`. */
export function Dialog({
  title,
  width = 520,
  actions,
  frameless,
  onClose = closeDialog,
  children,
}: DialogProps): ReactNode {
  const [opener] = useState(document.activeElement);
  const restoreFocus = (event: Event): void => {
    event.preventDefault();
    if (document.activeElement === document.body && opener instanceof HTMLElement) opener.focus();
  };
  return (
    <Radix.Root open onOpenChange={onClose}>
      <Radix.Portal>
        <Radix.Overlay className="scrim" />
        <Radix.Content
          className="dialog"
          style={{ width }}
          aria-describedby={undefined}
          onCloseAutoFocus={restoreFocus}
        >
          <Radix.Title className={frameless ? "visually-hidden" : "dialog-title"}>{title}</Radix.Title>
          {frameless ? children : <div className="dialog-body">{children}</div>}
          {actions && <div className="dialog-actions">{actions}</div>}
          {!frameless && (
            <Button variant="quiet" className="icon-only dialog-close" icon={X} aria-label="Close" onClick={onClose} />
          )}
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}
