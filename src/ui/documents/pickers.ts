/** The File System Access API, which only some browsers have and TypeScript does not declare. */

interface PickerOptions {
  readonly suggestedName?: string;
  readonly types: readonly {
    readonly description: string;
    readonly accept: Readonly<Record<string, readonly string[]>>;
  }[];
}

export const filePickers = globalThis as {
  showOpenFilePicker?(options: PickerOptions): Promise<FileSystemFileHandle[]>;
  showSaveFilePicker?(options: PickerOptions): Promise<FileSystemFileHandle>;
};

/** A handle that was stored needs the user's consent again. */
export async function mayWrite(handle: FileSystemFileHandle): Promise<boolean> {
  const guarded = handle as { requestPermission?(options: { mode: "readwrite" }): Promise<PermissionState> };
  return ((await guarded.requestPermission?.({ mode: "readwrite" })) ?? "granted") === "granted";
}

/** Must be called while the drop event lasts. */
export async function handleOf(item: DataTransferItem): Promise<FileSystemFileHandle | undefined> {
  const dropped = item as { getAsFileSystemHandle?(): Promise<FileSystemHandle | null> };
  const handle = await dropped.getAsFileSystemHandle?.().catch(() => null);
  return handle?.kind === "file" ? (handle as FileSystemFileHandle) : undefined;
}

export function isDismissal(error: unknown): boolean {
  return error instanceof DOMException && error.name === "AbortError";
}
