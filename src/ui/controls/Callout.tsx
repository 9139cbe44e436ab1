import { CircleAlert, Info, type LucideIcon, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";

export type Tone = "info" | "warning" | "error";

const ICONS: Record<Tone, LucideIcon> = { info: Info, warning: TriangleAlert, error: CircleAlert };

/** Each tone has its own shape, so that colour is not the only signal. */
export function ToneIcon({ tone }: { tone: Tone }): ReactNode {
  const Icon = ICONS[tone];
  return <Icon className={`tone-${tone}`} role="img" aria-label={tone} />;
}

export function Callout({ tone = "info", children }: { tone?: Tone; children: ReactNode }): ReactNode {
  return (
    <div className={`callout ${tone}`} role={tone === "error" ? "alert" : undefined}>
      <ToneIcon tone={tone} />
      <div>{children}</div>
    </div>
  );
}

/** What a pane says when it has nothing to show. */
export function Empty({ children }: { children: ReactNode }): ReactNode {
  return <div className="empty">{children}</div>;
}
