import type { AgentEvent } from "@tracenote/schema";
import type { Env } from "@tracenote/state";
import type { Config } from "../config/load-config.js";
import type { HostEvent, Verdict } from "../hosts/host.js";
import type { Repo } from "../repo/find-repo.js";

/** All that a plug-in may know about one event. It is the same for every host. */
export interface HookContext {
  home: string;
  env: Env;
  now: number;
  /** The id of the session's trace and thread. */
  id: string;
  framework: string;
  /** The host fires start and end on every turn. */
  perTurn: boolean;
  repo?: Repo;
  /** What `tool.files` are relative to: the repo's root, else the folder that the host started in. */
  root: string;
  cwd: string;
  config: Config;
  /** As journalled. */
  event: AgentEvent;
  /** The same event before redaction, with a tool's whole arguments. Nothing of it may be written anywhere. */
  raw: HostEvent;
  /** Names the model reply that made this tool call, if the host can tell. */
  batch(): string | undefined;
  /** Whether this call came in the reply that an earlier {@link batch} named. It may wait for the disk: call it rarely. */
  isInBatch(name: string): boolean | undefined;
}

export interface PluginResult extends Verdict {
  /** Appended to the session's journal. They must be redacted. */
  events?: AgentEvent[];
  /** Start the background worker, if it is not running. */
  wake?: boolean;
}

/**
 * Runs inside the hook while the agent waits: no network, database, git child or unbounded scan, and no import of zod.
 * Plug-ins run in order until one denies. One that throws is logged and passed over.
 */
export interface HookPlugin {
  readonly name: string;
  onEvent(context: HookContext): PluginResult | undefined;
}
