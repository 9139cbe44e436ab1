import { messageOf, notify } from "../store";
import { download, fileNameFor } from "./download";

/** An SVG file, with its size in pixels. */
export interface Picture {
  readonly svg: string;
  readonly width: number;
  readonly height: number;
}

/** Three pixels for each of the screen's print at about 300 dots an inch. */
const PNG_SCALE = 3;
/** Browsers refuse larger canvases. */
const MOST_SIDE = 16_000;
const MOST_PIXELS = 64e6;

export function pictureUrl({ svg }: Picture): string {
  return `data:image/svg+xml,${encodeURIComponent(svg)}`;
}

async function pngOf(picture: Picture): Promise<Blob> {
  const { width, height } = picture;
  const scale = Math.min(PNG_SCALE, MOST_SIDE / Math.max(width, height), Math.sqrt(MOST_PIXELS / (width * height)));
  const image = new Image();
  image.src = pictureUrl(picture);
  await image.decode();
  const canvas = new OffscreenCanvas(Math.round(width * scale), Math.round(height * scale));
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  if (scale < 1) notify({ message: "The picture is too large for a sharp PNG. An SVG keeps all of its detail." });
  return canvas.convertToBlob({ type: "image/png" });
}

/** Gives whether it was saved. If not, the user is told why. */
export async function downloadPicture(picture: Picture, format: "svg" | "png", name: string): Promise<boolean> {
  try {
    download(fileNameFor(name, format), format === "svg" ? picture.svg : await pngOf(picture), "image/svg+xml");
    return true;
  } catch (error) {
    notify({ tone: "error", message: `The browser could not make the picture: ${messageOf(error)}` });
    return false;
  }
}
