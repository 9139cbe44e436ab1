import { ChevronRight, X } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { ElementRef } from "../../model/element";
import { ElementIcon, IconButton } from "../controls";
import { reveal } from "../store";

export function Section({
  title,
  action,
  children,
}: {
  title?: string;
  action?: ReactNode;
  children: ReactNode;
}): ReactNode {
  return (
    <div className="section">
      {title && (
        <div className="section-head">
          <h3 className="spacer">{title}</h3>
          {action}
        </div>
      )}
      {children}
    </div>
  );
}

/** Fields that few models need. They start folded unless `inUse`, so that nothing that counts is out of sight. */
export function More({
  title = "More",
  inUse = false,
  children,
}: {
  title?: string;
  inUse?: boolean;
  children: ReactNode;
}): ReactNode {
  const [open, setOpen] = useState(inUse);
  return (
    <>
      <button type="button" className="more" aria-expanded={open} onClick={() => setOpen(!open)}>
        <ChevronRight aria-hidden />
        {title}
      </button>
      {open && children}
    </>
  );
}

/** Selects another element. */
export function ElementLink({ to, children }: { to: ElementRef; children: ReactNode }): ReactNode {
  return (
    <button type="button" className="element-link" onClick={() => reveal(to)}>
      <ElementIcon kind={to.kind} />
      <span className="ellipsis">{children}</span>
    </button>
  );
}

/** Two controls side by side, and a button that removes what they stand for. */
export function ListRow({
  name,
  onRemove,
  children,
}: {
  name: string;
  onRemove(): void;
  children: ReactNode;
}): ReactNode {
  return (
    <div className="list-row">
      {children}
      <IconButton icon={X} label={`Remove ${name}`} onClick={onRemove} />
    </div>
  );
}

export function Actions({ children }: { children: ReactNode }): ReactNode {
  return <div className="actions">{children}</div>;
}
