import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import { basename, join } from "node:path";
import { CommandError, usageError } from "./exit";
import { builtPath, readInput } from "./files";
import { createPageServer } from "./page-server";
import { printMessage, printOutput } from "./terminal";

export interface ServeOptions {
  readonly port?: number;
  readonly open: boolean;
}

/** The browser keeps models by port, so the editor takes the same one whenever it can. */
const USUAL_PORT = 7872;
const PORTS_TO_TRY = 20;

async function listen(server: Server, ports: readonly number[]): Promise<number> {
  for (const port of ports) {
    try {
      await once(server.listen(port, "127.0.0.1"), "listening");
      return (server.address() as AddressInfo).port;
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      if (code !== "EADDRINUSE")
        throw new CommandError(`Cannot listen on port ${port}: ${message}. Choose another with --port.`);
    }
  }
  throw new CommandError(`Port ${ports[0]} is in use. Choose another with --port.`);
}

function openBrowser(url: string): void {
  const openers: Partial<Record<NodeJS.Platform, string[]>> = {
    darwin: ["open"],
    win32: ["rundll32", "url.dll,FileProtocolHandler"],
  };
  const [opener, ...words] = openers[process.platform] ?? ["xdg-open"];
  spawn(opener, [...words, url], { stdio: "ignore", detached: true })
    .on("error", () => printMessage("No browser could be started. Open the address in one."))
    .unref();
}

/** Serves the editor on loopback until the process is stopped. */
export async function serve(file: string | undefined, { port, open }: ServeOptions): Promise<void> {
  if (file === "-") throw usageError("The editor opens a file, not standard input.");
  // A file that cannot be read is better named here than in the page.
  if (file !== undefined) readInput(file);
  const page = builtPath("../page");
  if (!existsSync(join(page, "index.html"))) throw new CommandError("The editor is not built. Run npm run build.");
  const ports = port === undefined ? Array.from({ length: PORTS_TO_TRY }, (_, offset) => USUAL_PORT + offset) : [port];
  const query = file === undefined ? "" : `?file=${encodeURIComponent(basename(file))}`;
  const url = `http://127.0.0.1:${await listen(createPageServer(page, file), ports)}/${query}`;
  printOutput(`Strata is at ${url}\n`);
  printMessage("Press Ctrl+C to stop it.");
  if (open && process.stdout.isTTY) openBrowser(url);
}
