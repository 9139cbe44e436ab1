import { BookOpen, GraduationCap, LayoutGrid } from "lucide-react";
import type { Command } from "../commands/command";
import { openDialog } from "../store";
import { showManual } from "./store";

export const lessonsCommand: Command = {
  name: "lessons",
  label: "Lessons…",
  menu: "Help",
  section: "learn",
  button: "top",
  icon: GraduationCap,
  keywords: ["course", "learn", "teach"],
  async run() {
    const { Course } = await import("../lessons/Course");
    openDialog(<Course />);
  },
};

export const galleryCommand: Command = {
  name: "gallery",
  label: "Examples…",
  menu: "File",
  section: "open",
  button: "top",
  icon: LayoutGrid,
  keywords: ["gallery", "samples", "case studies"],
  async run() {
    const { Gallery } = await import("../gallery/Gallery");
    openDialog(<Gallery />);
  },
};

const pageCommand = (page: string, label: string): Command => ({
  name: `manual-${page}`,
  label,
  menu: "Help",
  section: "manual",
  keywords: ["manual", "docs", "help"],
  run: () => showManual(page),
});

export const guideCommands: readonly Command[] = [
  galleryCommand,
  lessonsCommand,
  { ...pageCommand("tutorial", "Tutorial"), section: "learn" },
  { ...pageCommand("contents", "Manual"), icon: BookOpen, shortcut: "F1", whileTyping: true, run: () => showManual() },
  pageCommand("modelling", "Modelling reference"),
  pageCommand("lqx", "LQX reference"),
];
