import type { EventOf, Trace } from "@tracenote/schema";
import type { Env } from "@tracenote/state";
import type { Config, ConfigChecker } from "../config/load-config.js";
import type { Check } from "../doctor/check.js";
import type { Host, Scope } from "../hosts/host.js";
import type { FileChange } from "../install/file-change.js";
import type { Journal } from "../journal/read-journal.js";

/** The installed program, `tracenote` or `tracenote-connector`, in one process. */
export interface Runtime {
  name: string;
  home: string;
  env: Env;
  checker: ConfigChecker;
  features: readonly Feature[];
}

/** A session, as recorded so far. */
export interface Session {
  id: string;
  journal: Journal;
  context: EventOf<"context">;
  config: Config;
  trace: Trace;
}

export interface SendResult {
  /** Keeps the background worker alive, and has it call again after this long. */
  againInMs?: number;
  /** What is still not done, each with its reason. `flush` prints these and fails. */
  left?: string[];
}

export interface SetUp {
  runtime: Runtime;
  scope: Scope;
  hosts: readonly Host[];
  /** The parsed flags of `init`. */
  flags: Record<string, unknown>;
}

/** The part of a feature that runs outside the hook. Its other parts are a `HookPlugin` and `ConfigShapes`. */
export interface Feature {
  readonly name: string;
  /**
   * Takes in the sessions that have changed since it last did so without throwing. It runs in one process at a time,
   * also before each reading command, so it must be quick and stay off the network.
   */
  update?(sessions: readonly Session[], runtime: Runtime): void | Promise<void>;
  /** Network work, after `update`: in the worker, or at once and for `flush` if `now`. Two processes may call it together. */
  send?(runtime: Runtime, now: boolean): Promise<SendResult>;
  /** Deletes all that it keeps of these sessions, whose journals are about to go. */
  forget?(sessions: readonly Session[], runtime: Runtime): void | Promise<void>;
  check?(runtime: Runtime, root: string | undefined): Check[] | Promise<Check[]>;
  /** Extra flags of `init`, with their help. */
  initFlags?: Record<string, string>;
  setUp?(setUp: SetUp): FileChange[];
  tearDown?(runtime: Runtime, scope: Scope): FileChange[];
  /** What `uninstall` does not undo, and how to. */
  leftBehind?(runtime: Runtime, root: string): string | undefined;
}
