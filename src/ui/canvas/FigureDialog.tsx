import { type ReactNode, useMemo, useState } from "react";
import { drawFigure, type Figure, type Theme } from "../../diagram";
import { Button, Checkbox, Dialog, download, fileNameFor, Segmented } from "../controls";
import { closeDialog, messageOf, notify, openDialog, useModel, useResults } from "../store";

type Format = "svg" | "png";

/** Three pixels for each of the screen's print at about 300 dots an inch. */
const PNG_SCALE = 3;
/** Browsers refuse larger canvases. */
const MOST_SIDE = 16_000;
const MOST_PIXELS = 64e6;

const urlOf = ({ svg }: Figure): string => `data:image/svg+xml,${encodeURIComponent(svg)}`;

async function pngOf(figure: Figure): Promise<Blob> {
  const { width, height } = figure;
  const scale = Math.min(PNG_SCALE, MOST_SIDE / Math.max(width, height), Math.sqrt(MOST_PIXELS / (width * height)));
  const image = new Image();
  image.src = urlOf(figure);
  await image.decode();
  const canvas = new OffscreenCanvas(Math.round(width * scale), Math.round(height * scale));
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  if (scale < 1) notify({ message: "The diagram is too large for a sharp PNG. An SVG keeps all of its detail." });
  return canvas.convertToBlob({ type: "image/png" });
}

const STYLES = [
  { value: "light", label: "Colour" },
  { value: "print", label: "For print" },
  { value: "dark", label: "Dark" },
] as const;

function FigureDialog({ format }: { format: Format }): ReactNode {
  const model = useModel();
  const view = useResults();
  const current = view.stale ? undefined : view.results;
  const [theme, setTheme] = useState<Theme>("light");
  const [withResults, setWithResults] = useState(true);
  const [transparent, setTransparent] = useState(false);
  const results = withResults ? current : undefined;
  const figure = useMemo(
    () => drawFigure(model, { results, theme, transparent }),
    [model, results, theme, transparent],
  );
  const save = async (): Promise<void> => {
    try {
      download(fileNameFor(model.name, format), format === "svg" ? figure.svg : await pngOf(figure), "image/svg+xml");
      closeDialog();
    } catch (error) {
      notify({ tone: "error", message: `The browser could not make the picture: ${messageOf(error)}` });
    }
  };
  const action = (
    <Button variant="primary" onClick={save}>
      Download {format.toUpperCase()}
    </Button>
  );
  return (
    <Dialog title={`Export diagram as ${format.toUpperCase()}`} width={680} actions={action}>
      <div className="stack">
        <img className="figure-preview" data-theme={theme} src={urlOf(figure)} alt="Preview of the diagram" />
        <div className="row figure-options">
          <Segmented<Theme> label="Style" value={theme} options={STYLES} onChange={setTheme} />
          {current ? (
            <Checkbox label="With results" checked={withResults} onChange={setWithResults} />
          ) : (
            <span className="muted">No current results</span>
          )}
          <Checkbox label="Transparent background" checked={transparent} onChange={setTransparent} />
        </div>
      </div>
    </Dialog>
  );
}

export function openFigureDialog(format: Format): void {
  openDialog(<FigureDialog format={format} />);
}
