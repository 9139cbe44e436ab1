import react from "@vitejs/plugin-react";
import { defineConfig } from "vite";

export default defineConfig({
  // Relative, so that the page works from any folder of any static host.
  base: "./",
  plugins: [react()],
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
