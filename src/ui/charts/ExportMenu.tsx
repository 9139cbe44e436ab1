import { Download } from "lucide-react";
import type { ReactNode, RefObject } from "react";
import { Button, download, fileNameFor, Menu } from "../controls";
import { downloadPicture } from "../controls/picture";
import { pictureOf } from "./export";

/** Saves a chart as a picture, if there is one to save, and its numbers as CSV. */
export function ExportMenu({
  chart,
  name,
  csv,
}: {
  chart?: RefObject<HTMLElement | null>;
  name: string;
  csv(): string;
}): ReactNode {
  const pictures = (["svg", "png"] as const).map((format) => ({
    label: format.toUpperCase(),
    disabled: !chart,
    run: () => chart?.current && downloadPicture(pictureOf(chart.current), format, name),
  }));
  return (
    <Menu items={[{ label: "CSV", run: () => download(fileNameFor(name, "csv"), csv(), "text/csv") }, ...pictures]}>
      <Button
        variant="quiet"
        className="icon-only"
        icon={Download}
        aria-label="Export the chart"
        title="Export the chart"
      />
    </Menu>
  );
}
