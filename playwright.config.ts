import { defineConfig } from "@playwright/test";
import { DISABLED_FEATURES, findChromium } from "./e2e/support/chromium";

const port = process.env.STRATA_PORT ?? "4173";
const url = `http://127.0.0.1:${port}/`;

export default defineConfig({
  testDir: "e2e",
  outputDir: `test-results/${port}`,
  // One browser leaves much of a second core idle, as it waits for the page.
  workers: 2,
  fullyParallel: true,
  // A test that passes only on its second try is reported as flaky.
  retries: process.env.CI ? 1 : 0,
  timeout: 90_000,
  expect: { timeout: 20_000 },
  reporter: "list",
  use: {
    baseURL: url,
    viewport: { width: 1440, height: 900 },
    launchOptions: { executablePath: findChromium(), args: [DISABLED_FEATURES] },
    serviceWorkers: "block",
    screenshot: "only-on-failure",
  },
  webServer: {
    // STRATA_BUILT says that the production build is already there.
    command: process.env.STRATA_BUILT ? "npx vite preview" : "npx vite build --logLevel error && npx vite preview",
    url,
    timeout: 300_000,
  },
});
