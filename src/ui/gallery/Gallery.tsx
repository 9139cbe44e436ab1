import { type ReactNode, useCallback, useMemo } from "react";
import { diagramSvg } from "../../diagram";
import type { Model } from "../../model/model";
import { Dialog } from "../controls";
import { useLoaded } from "../guide/use-loaded";
import { useTheme } from "../theme/theme";
import { SHELVES } from "./catalogue";
import { loadExample, openExample } from "./open";
import "./gallery.css";

function Thumbnail({ model }: { model: Model }): ReactNode {
  const theme = useTheme((state) => state.theme);
  const address = useMemo(() => {
    const bare = { ...model, diagram: { ...model.diagram, notes: [] } };
    return `data:image/svg+xml,${encodeURIComponent(diagramSvg(bare, { theme, transparent: true }))}`;
  }, [model, theme]);
  return <img src={address} alt="" />;
}

function Card({ id }: { id: string }): ReactNode {
  const { value: model, failure } = useLoaded(useCallback(() => loadExample(id), [id]));
  return (
    <li>
      <button type="button" className="example" onClick={() => openExample(id)}>
        <span className="example-picture">{model && <Thumbnail model={model} />}</span>
        <strong>{model?.name ?? (failure ? id : "Loading…")}</strong>
        <span className="muted">{model?.description ?? failure}</span>
      </button>
    </li>
  );
}

export function Gallery(): ReactNode {
  return (
    <Dialog title="Examples" width={1040}>
      {SHELVES.map(({ title, origin, examples }) => (
        <section key={title} className="shelf">
          <h3>{title}</h3>
          <p className="muted">{origin}</p>
          <ul>
            {examples.map(({ id }) => (
              <Card key={id} id={id} />
            ))}
          </ul>
        </section>
      ))}
    </Dialog>
  );
}
