import react from "@vitejs/plugin-react";
import { defineConfig } from "vite";
import { VitePWA } from "vite-plugin-pwa";

/** Every file is kept for offline use. src/ui/offline registers the service worker and handles updates. */
const offline = VitePWA({
  injectRegister: false,
  includeManifestIcons: false,
  manifest: {
    name: "Strata",
    short_name: "Strata",
    description: "Draw, solve and simulate layered queueing networks.",
    theme_color: "#3f55cf",
    icons: [192, 512].map((size) => ({ src: `icons/${size}.png`, sizes: `${size}x${size}`, type: "image/png" })),
  },
  workbox: {
    globPatterns: ["index.html", "{assets,examples,icons,lessons}/**/*"],
    maximumFileSizeToCacheInBytes: 20_000_000,
    ignoreURLParametersMatching: [/./],
    // Other pages may share the folder, such as a course's own.
    navigateFallback: null,
    clientsClaim: true,
    inlineWorkboxRuntime: true,
  },
});

export default defineConfig({
  // Relative, so that the page works from any folder of any static host.
  base: "./",
  plugins: [react(), offline],
  worker: { format: "es" },
  build: {
    outDir: process.env.STRATA_OUT ?? "dist/page",
    emptyOutDir: true,
    target: "es2023",
    reportCompressedSize: false,
    // Only Monaco is this large, and it loads on demand.
    chunkSizeWarningLimit: 5000,
  },
  preview: { host: "127.0.0.1", port: Number(process.env.STRATA_PORT ?? 4173), strictPort: true },
});
