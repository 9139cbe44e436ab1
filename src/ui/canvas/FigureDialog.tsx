import { type ReactNode, useMemo, useState } from "react";
import { drawFigure, type Theme } from "../../diagram";
import { Button, Checkbox, Dialog, Segmented } from "../controls";
import { downloadPicture, pictureUrl } from "../controls/picture";
import { closeDialog, openDialog, useModel, useResults } from "../store";

type Format = "svg" | "png";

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
    if (await downloadPicture(figure, format, model.name)) closeDialog();
  };
  const action = (
    <Button variant="primary" onClick={save}>
      Download {format.toUpperCase()}
    </Button>
  );
  return (
    <Dialog title={`Export diagram as ${format.toUpperCase()}`} width={680} actions={action}>
      <div className="stack">
        <img className="figure-preview" data-theme={theme} src={pictureUrl(figure)} alt="Preview of the diagram" />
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
