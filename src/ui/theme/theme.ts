import { create } from "zustand";
import { readPreference, writePreference } from "../store/preferences";

export type Theme = "light" | "dark";
export type ThemeChoice = Theme | "system";

const systemIsDark = matchMedia("(prefers-color-scheme: dark)");

function resolve(choice: ThemeChoice): { choice: ThemeChoice; theme: Theme } {
  const theme = choice === "light" || choice === "dark" ? choice : systemIsDark.matches ? "dark" : "light";
  document.documentElement.dataset.theme = theme;
  return { choice, theme };
}

/** What the user chose, and the theme that follows from it. */
export const useTheme = create(() => resolve(readPreference<ThemeChoice>("theme", "system")));

export function chooseTheme(choice: ThemeChoice): void {
  writePreference("theme", choice);
  useTheme.setState(resolve(choice));
}

systemIsDark.addEventListener("change", () => useTheme.setState(resolve(useTheme.getState().choice)));
