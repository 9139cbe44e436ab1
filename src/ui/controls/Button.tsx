import type { LucideIcon } from "lucide-react";
import type { ComponentProps, ReactNode } from "react";
import { Tooltip } from "./Tooltip";

interface ButtonProps extends ComponentProps<"button"> {
  /** At most one primary button in a pane. */
  variant?: "primary" | "plain" | "quiet";
  icon?: LucideIcon;
}

export function Button({ variant = "plain", icon: Icon, className = "", children, ...rest }: ButtonProps): ReactNode {
  return (
    <button type="button" className={`button ${variant} ${className}`} {...rest}>
      {Icon && <Icon aria-hidden />}
      {children}
    </button>
  );
}

interface IconButtonProps extends ButtonProps {
  icon: LucideIcon;
  label: string;
  /** Shown after the label in the tooltip. */
  keys?: string;
}

export function IconButton({ label, keys, className = "", ...rest }: IconButtonProps): ReactNode {
  const text = (
    <>
      {label} {keys && <kbd>{keys}</kbd>}
    </>
  );
  return (
    <Tooltip text={text}>
      <Button variant="quiet" aria-label={label} className={`icon-only ${className}`} {...rest} />
    </Tooltip>
  );
}
