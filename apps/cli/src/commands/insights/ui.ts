import { spawn } from "node:child_process";
import { startViewerServer } from "@tracenote/server";
import { errorCode } from "@tracenote/state";
import { openIndexAsLeft } from "../../local-store.js";
import { readPrices } from "./prices.js";
import { errorPrinter, untilStopped, viewerDir } from "./run-server.js";
import { withStore } from "./stores.js";
import { readLocalTeams } from "./team-readers.js";

const USUAL_PORT = 4711;

export function ui(flags: { port?: number; open: boolean }): Promise<void> {
  return withStore(openIndexAsLeft(), async (store) => {
    const readTeam = () => readLocalTeams(store);
    const options = { store, viewerDir, readTeam, prices: readPrices(), onError: errorPrinter() };
    const server = await startViewerServer({ ...options, port: flags.port ?? USUAL_PORT }).catch((error: unknown) => {
      if (flags.port !== undefined || errorCode(error) !== "EADDRINUSE") throw error;
      return startViewerServer({ ...options, port: 0 });
    });
    const stopped = untilStopped(server);
    console.log(`The viewer is at ${server.url} (Ctrl+C stops it)`);
    if (flags.open && process.stdout.isTTY) openBrowser(server.url);
    await stopped;
  });
}

/** The address has been printed, so a machine with no browser needs no error. */
function openBrowser(url: string): void {
  const opener = process.platform === "darwin" ? "open" : process.platform === "win32" ? "explorer.exe" : "xdg-open";
  spawn(opener, [url], { stdio: "ignore", detached: true })
    .on("error", () => {})
    .unref();
}
