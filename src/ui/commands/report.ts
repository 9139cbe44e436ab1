import { download, fileNameFor } from "../controls";
import { resultsView, useEditor } from "../store";
import { fileLane } from "../worker";
import type { Command } from "./command";

export const reportCommand: Command = {
  name: "export-report",
  label: "Export a report as HTML",
  menu: "File",
  submenu: "Export",
  section: "export-results",
  keywords: ["print", "pdf", "document"],
  async run() {
    const state = useEditor.getState();
    const { results, stale } = resultsView(state);
    const html = await fileLane.run((api) => api.writeReport(state.model, stale ? undefined : results));
    download(fileNameFor(state.model.name, "html"), html, "text/html");
  },
};
