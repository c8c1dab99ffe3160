import { Tracenote as Tracer } from "@tracenote/context";
import { type WatchOptions, watch } from "./watch.js";

/** Starts traces, watches model clients, and sends what it records to an endpoint or to the store on this machine. */
export class Tracenote extends Tracer {
  /** Like {@link watch}, and also makes a one-step trace of each call that is made outside a trace. */
  watch<Client extends object>(client: Client, options?: Omit<WatchOptions, "client">): Client {
    return watch(client, { ...options, client: this });
  }
}
