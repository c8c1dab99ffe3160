import type { Call } from "./call.js";
import { observeReadable } from "./observe-stream.js";

/** Reads the server-sent events of a response as its bytes pass, for a stream that the SDK parses out of our sight. */
export function observeEventBody(response: Response, call: Call): void {
  const { body } = response;
  if (!(body instanceof ReadableStream) || body.locked) {
    call.end();
    return;
  }
  const decoder = new TextDecoder();
  let unfinished = "";

  function see(bytes: Uint8Array): boolean {
    const lines = decoder.decode(bytes, { stream: true }).split(/[\r\n]/);
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? "";
    for (const line of lines) {
      try {
        if (line.startsWith("data:")) call.chunk(JSON.parse(line.slice("data:".length)));
      } catch {
        // What is not JSON is the SDK's to judge.
      }
    }
    return true;
  }
  Reflect.defineProperty(response, "body", { value: observeReadable(body, call, { see }), configurable: true });
}
