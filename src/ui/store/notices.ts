import type { ReactNode } from "react";
import { create } from "zustand";

export interface Notice {
  readonly message: string;
  readonly tone?: "info" | "warning" | "error";
  /** A notice replaces an earlier one with the same id; the message when absent. */
  readonly id?: string;
  /** Goes by itself. Plain information does unless told otherwise; warnings and errors stay. */
  readonly brief?: boolean;
  readonly actions?: readonly { readonly label: string; run(): unknown }[];
}

/** What stands in front of the editor: short notices, and at most one dialog. */
export const useNotices = create<{ notices: readonly (Notice & { id: string })[]; dialog?: ReactNode }>(() => ({
  notices: [],
}));

const READING_TIME = 6000;

export function notify(notice: Notice): void {
  const shown = { id: notice.message, ...notice };
  useNotices.setState(({ notices }) => ({ notices: [...notices.filter(({ id }) => id !== shown.id), shown] }));
  if (!(notice.brief ?? (notice.tone ?? "info") === "info")) return;
  setTimeout(() => useNotices.getState().notices.includes(shown) && dismiss(shown.id), READING_TIME);
}

export function dismiss(id: string): void {
  useNotices.setState(({ notices }) => ({ notices: notices.filter((notice) => notice.id !== id) }));
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Shows an element whose root is a `Dialog`. */
export function openDialog(dialog: ReactNode): void {
  useNotices.setState({ dialog });
}

export function closeDialog(): void {
  useNotices.setState({ dialog: undefined });
}
