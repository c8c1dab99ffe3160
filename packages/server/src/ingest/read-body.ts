import type { IncomingMessage } from "node:http";
import { gunzipSync } from "node:zlib";
import { errorCode } from "@tracenote/state";
import { LIMITS } from "../limits.js";
import { Refusal } from "../refusal.js";

const tooLarge = (when = "") => new Refusal(413, `The body is over the limit of ${LIMITS.bodyBytes >> 20} MB${when}.`);

/** Gives a function that reads a request's body and lends it to `use`. All bodies on loan share one memory budget. */
export function bodyReader(): <T>(request: IncomingMessage, use: (body: Buffer) => Promise<T>) => Promise<T> {
  let held = 0;

  return async (request, use) => {
    const encoding = (request.headers["content-encoding"] ?? "identity").toLowerCase();
    if (encoding !== "identity" && encoding !== "gzip")
      throw new Refusal(415, "The only content-encoding supported is gzip.");
    if (Number(request.headers["content-length"]) > LIMITS.bodyBytes) throw tooLarge();

    let mine = 0;
    function hold(bytes: number): void {
      mine += bytes;
      held += bytes;
      if (held > LIMITS.heldBytes)
        throw new Refusal(503, "The server holds too many bodies just now. Send it again.", 1);
    }
    try {
      const sent = await receive(request, hold);
      const body = encoding === "gzip" ? decompress(sent) : sent;
      if (body !== sent) hold(body.length);
      return await use(body);
    } finally {
      held -= mine;
    }
  };
}

async function receive(request: IncomingMessage, hold: (bytes: number) => void): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    // Destroying the request would take the connection with it, and the sender would not learn why.
    for await (const chunk of request.iterator({ destroyOnReturn: false })) {
      size += chunk.length;
      if (size > LIMITS.bodyBytes) throw tooLarge();
      hold(chunk.length);
      chunks.push(chunk);
    }
  } catch (error) {
    throw error instanceof Refusal ? error : new Refusal(400, "The connection closed before the body ended.");
  }
  return Buffer.concat(chunks, size);
}

function decompress(bytes: Buffer): Buffer {
  try {
    return gunzipSync(bytes, { maxOutputLength: LIMITS.bodyBytes, chunkSize: 256 * 1024 });
  } catch (error) {
    if (errorCode(error) === "ERR_BUFFER_TOO_LARGE") throw tooLarge(" after decompression");
    throw new Refusal(400, "The body is marked as gzip, but is not valid gzip.");
  }
}
