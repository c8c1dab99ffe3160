import { readFileSync } from "node:fs";
import { join } from "node:path";
import { listDir } from "@tracenote/state";
import type { Handler } from "hono";
import { getMimeType } from "hono/utils/mime";
import { Refusal } from "./refusal.js";

const PAGES = /^\/(?:traces(?:\/[^/]*)?|team|usage)?$/;

/** Serves the built page from memory, so that no part of an address ever becomes a path on disk. */
export function viewerFiles(folder: string): Handler {
  const files = new Map(listDir(folder).map((name) => [`/${name}`, new Uint8Array(readFileSync(join(folder, name)))]));
  return (c) => {
    const isPage = PAGES.test(c.req.path);
    const name = isPage ? "/index.html" : c.req.path;
    const file = files.get(name);
    if (!file)
      throw new Refusal(
        404,
        isPage ? "The viewer has not been built; run `npm run build`." : "There is no such route.",
      );
    // Every file but the page has its content's hash in its name.
    const caching = name === "/index.html" ? "no-cache" : "max-age=31536000, immutable";
    return c.body(file, 200, {
      "content-type": getMimeType(name) ?? "application/octet-stream",
      "cache-control": caching,
    });
  };
}
