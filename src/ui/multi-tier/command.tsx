import { Layers3 } from "lucide-react";
import type { Command } from "../commands/command";
import { openDialog } from "../store";

export const multiTierCommand: Command = {
  name: "new-multi-tier",
  label: "New multi-tier model…",
  menu: "File",
  section: "open",
  icon: Layers3,
  keywords: ["ASP.NET", "queue limit", "tiers", "MVA-GQL", "MVA-AQL"],
  async run() {
    const { MultiTier } = await import("./MultiTier");
    openDialog(<MultiTier />);
  },
};
