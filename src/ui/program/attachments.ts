import { create } from "zustand";
import { LIMITS } from "../../formats/limits";
import { MemoryFiles } from "../../lqx/memory-files";
import { notify, useEditor } from "../store";

/** The files that the program may include or read, by name. They last until another model is opened. */
export const useAttachments = create<{ files: Readonly<Record<string, string>> }>(() => ({ files: {} }));

useEditor.subscribe((state, before) => {
  if (state.opened !== before.opened) useAttachments.setState({ files: {} });
});

export function readAttachment(path: string): string {
  return new MemoryFiles(useAttachments.getState().files).read(path);
}

export async function attach(file: File): Promise<void> {
  if (file.size > LIMITS.size) {
    notify({
      tone: "error",
      message: `“${file.name}” is larger than ${LIMITS.size / 2 ** 20} MB, and was not attached.`,
    });
    return;
  }
  const text = await file.text();
  useAttachments.setState(({ files }) => ({ files: { ...files, [file.name]: text } }));
}

export function detach(name: string): void {
  useAttachments.setState(({ files: { [name]: _, ...files } }) => ({ files }));
}
