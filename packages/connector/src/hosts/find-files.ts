import { readdirSync } from "node:fs";
import { join } from "node:path";
import { errorCode } from "@tracenote/state";

/** The paths under `folder` that match one pattern for each level. A folder that may not be read is given as it is. */
export function findFiles(folder: string, ...[pattern, ...below]: RegExp[]): string[] {
  if (!pattern) return [folder];
  try {
    const names = readdirSync(folder).filter((name) => pattern.test(name));
    return names.sort().flatMap((name) => findFiles(join(folder, name), ...below));
  } catch (error) {
    return errorCode(error) === "ENOENT" || errorCode(error) === "ENOTDIR" ? [] : [folder];
  }
}
