import { rmSync } from "node:fs";
import { scratchDir } from "../../scripts/scratch/person.mjs";

/** Gathers every temporary folder of this process in one, which goes when it exits. */
export function useScratchTmp() {
  const folder = scratchDir();
  process.env.TMPDIR = folder;
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
}
