/** Hands the browser a file to save. */
export function download(fileName: string, content: string | Blob, type = "text/plain"): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(typeof content === "string" ? new Blob([content], { type }) : content);
  link.download = fileName;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** A file name made of a model's name, without the characters that file systems refuse. */
export function fileNameFor(name: string, extension: string): string {
  return `${name.replace(/[\\/:*?"<>|\p{Cc}]+/gu, "_").trim() || "model"}.${extension}`;
}
