import { type ChangeEvent, type ReactNode, useEffect, useState } from "react";
import { handleOf } from "./pickers";

const holdsFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes("Files") ?? false;

async function openDropped({ items }: DataTransfer): Promise<void> {
  const dropped = [...items].map((item) => ({ file: item.getAsFile(), handle: handleOf(item) }));
  const { openFile } = await import("./files");
  for (const { file, handle } of dropped) if (file) await openFile(file, await handle);
}

/** Takes files that are dropped anywhere on the page, and holds the input that the Open command falls back on. */
export function FileDrop(): ReactNode {
  const [isOver, setOver] = useState(false);
  const [read, setRead] = useState(0);
  useEffect(() => {
    const listening = new AbortController();
    const on = (type: "dragover" | "dragleave" | "drop", act: (event: DragEvent) => void): void =>
      addEventListener(type, (event) => holdsFiles(event) && act(event), { capture: true, signal: listening.signal });
    on("dragover", (event) => {
      event.preventDefault();
      setOver(true);
    });
    on("dragleave", (event) => setOver(event.relatedTarget !== null));
    on("drop", (event) => {
      event.preventDefault();
      event.stopPropagation();
      setOver(false);
      if (event.dataTransfer) openDropped(event.dataTransfer);
    });
    return () => listening.abort();
  }, []);
  const openChosen = async ({ target }: ChangeEvent<HTMLInputElement>): Promise<void> => {
    const files = [...(target.files ?? [])];
    target.value = "";
    const { openFile } = await import("./files");
    for (const file of files) await openFile(file);
    setRead((count) => count + 1);
  };
  return (
    <>
      <input
        id="file-input"
        data-testid="file-input"
        data-read={read}
        type="file"
        multiple
        hidden
        onChange={openChosen}
      />
      {isOver && <div className="file-drop">Drop a model to open it</div>}
    </>
  );
}
