import { fstatSync, readSync } from "node:fs";
import { decodeText, errorCode, lostCharacters } from "@tracenote/state";
import type { Payload } from "../hosts/host.js";
import { asObject } from "../hosts/payload.js";

const MAX_PAYLOAD_BYTES = 64 * 1024 * 1024;
const DRAIN_MS = 1000;

/** Reads without streams, which take longer to load than the rest of a hook takes to run. */
export function readStdin(): Buffer {
  if (process.platform !== "win32" && fstatSync(0).isCharacterDevice()) return Buffer.alloc(0);
  let buffer = Buffer.allocUnsafeSlow(256 * 1024);
  let size = 0;
  for (let count = read(buffer, 0); count > 0; count = read(buffer, size)) {
    size += count;
    if (size > MAX_PAYLOAD_BYTES) {
      // The host is still writing, and a closed pipe would be an error on its side.
      for (const end = Date.now() + DRAIN_MS; Date.now() < end && read(buffer, 0) > 0; );
      throw new Error(
        `The payload is over the limit of ${MAX_PAYLOAD_BYTES >> 20} MB, so this event was not recorded.`,
      );
    }
    if (size < buffer.length) continue;
    // One step to the limit: pages that are never written cost no memory, and copies do.
    const larger = Buffer.allocUnsafeSlow(MAX_PAYLOAD_BYTES + 1);
    buffer.copy(larger);
    buffer = larger;
  }
  return buffer.subarray(0, size);
}

function read(buffer: Buffer, offset: number): number {
  for (;;) {
    try {
      return readSync(0, buffer, offset, buffer.length - offset, null);
    } catch (error) {
      if (errorCode(error) === "EOF") return 0;
      if (errorCode(error) !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

export function parsePayload(bytes: Buffer, warn: (message: string) => void): Payload {
  const text = decodeText(bytes);
  if (lostCharacters(bytes, text))
    warn("Standard input is not in UTF-8 or UTF-16, so some of its characters were lost.");
  if (!/\S/.test(text)) throw new Error("Standard input was empty; a hook expects the host's JSON payload there.");
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    // The parser's own message quotes a piece of the input, too short for a secret in it to be recognised.
    throw new Error(`Standard input is not valid JSON (${bytes.length} bytes).`);
  }
  const payload = asObject(value);
  if (!payload) throw new Error("Standard input is JSON, but not an object.");
  return payload;
}
