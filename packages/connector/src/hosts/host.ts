import type { AgentEvent, EventOf, ToolKind } from "@tracenote/schema";
import type { Env } from "@tracenote/state";
import type { Check } from "../doctor/check.js";

/** A JSON object from a host. Nothing about its fields can be assumed. */
export type Payload = Record<string, unknown>;

/** What a tool means to do to one file, as far as its arguments say. With only a `path`, the lines are not known. */
export interface PlannedEdit {
  path: string;
  /** The whole new content. */
  content?: string;
  replacements?: { old: string; new: string; all?: boolean }[];
  deleted?: boolean;
}

/** A tool call as the host sent it: not redacted, and with paths as the model wrote them. */
export interface ToolRequest {
  name: string;
  kind: ToolKind;
  args: unknown;
  /** For a shell. */
  command?: string;
  /** For a shell: the folder that it runs in, if the call names one. */
  directory?: string;
  /** Every file or folder that it names. */
  paths: string[];
  edits?: PlannedEdit[];
}

type Unprepared<Event> = Omit<Event, "tool" | "input" | "match" | "output">;

/** An event before redaction. It lives in memory only; `prepareEvent` makes the one that is stored. */
export type HostEvent =
  | Exclude<AgentEvent, { type: "tool_start" | "tool_end" }>
  | (Unprepared<EventOf<"tool_start">> & { request: ToolRequest })
  | (Unprepared<EventOf<"tool_end">> & { request?: ToolRequest; output?: unknown });

export interface HookInput {
  /** The event's name as it was given, in either case style. */
  event: string;
  payload: Payload;
  env: Env;
  now: number;
}

export interface ParsedHook {
  /** The main session's id, also for a subagent's event. */
  sessionId: string;
  /** The id is made from a process id, which the system will give out again. */
  idIsReused?: boolean;
  /** Start and end fire on every turn. */
  perTurn?: boolean;
  /** The disk vanishes when this hook returns, so what is pending must be delivered first. */
  isLastChance?: boolean;
  cwd?: string;
  /** Where the host was started, if it says. */
  projectDir?: string;
  transcript?: string;
  /** None for an event that is known but of no interest. */
  events: HostEvent[];
  /** Names the model reply that asked for this tool call, if that can be known. It may read the disk. */
  batch?(): string | undefined;
  /** For a host where two calls of one reply get different names: whether this call shares a reply with that one. */
  isInBatch?(name: string): boolean | undefined;
}

/** What a hook tells the host. There is no "allow": that would skip the user's own approval. */
export interface Verdict {
  /** For the model. */
  context?: string;
  /** For the person. */
  notice?: string;
  decision?: { decision: "deny" | "ask"; rule: string; reason: string };
}

export interface Reply {
  stdout: string;
  stderr?: string;
}

/** Hooks go in the repo, for everyone who clones it, or in one person's home, for all their repos. */
export type Scope = { kind: "repo"; root: string } | { kind: "user" };

/** A JSON file with a `hooks` object that lists entries by event name. */
export interface HookFile {
  path: string;
  /** Top-level keys that a new file needs. */
  preamble?: Payload;
  entries: Record<string, Payload>;
}

/** Reads a JSON settings file; `{}` if it cannot. Handed in, so that the hook does not load a parser for comments. */
export type SettingsReader = (path: string) => Payload;

/** Kept between reads of one transcript, and stored with the journal. Ids and times only: it is never text. */
export type TranscriptState = Record<string, unknown>;

export interface TranscriptFile {
  path: string;
  sessionId: string;
  /** Set when the whole file belongs to one subagent. */
  agentId?: string;
}

/** What the first rows of a transcript say about it. */
export interface TranscriptHead extends Omit<TranscriptFile, "path"> {
  at: number;
  cwd?: string;
  branch?: string;
}

/** The part of a host that runs inside the hook, on its start-up budget. */
export interface HookHost {
  /** As in `tracenote hook <name>`. */
  readonly name: string;
  /** A trace's `environment.framework`. */
  readonly framework: string;
  readonly title: string;

  /** Whether the environment shows this host among the process's ancestors. */
  matchesEnv(env: Env): boolean;
  matchesPayload(payload: Payload): boolean;
  /** Whether this host is the one running a hook that was installed for `other`. */
  borrowsHook?(other: HookHost, input: Omit<HookInput, "now">): boolean;
  /** Whether it runs other hooks of ours too, which record what the one borrowed from `other` would. */
  hasOwnHooks?(other: HookHost, root: string | undefined, env: Env): boolean;
  /** Gives `undefined` for an unknown event, and throws if the payload is of no use. */
  parse(input: HookInput): ParsedHook | undefined;
  reply(verdict: Verdict, input: HookInput): Reply;
  /** For a host that cannot give the model context on every event: it is then held for the next one that can. */
  takesContext?(verdict: Verdict, input: HookInput): boolean;
}

/** An agent CLI. This is the only place that knows its dialect. */
export interface Host extends HookHost {
  /** Installed by a plain `init`. */
  readonly isDefault: boolean;

  hookFile(scope: Scope, env: Env): HookFile;
  /** What may keep installed hooks from running, such as folder trust. */
  check(scope: Scope, env: Env, read: SettingsReader): Check[];

  /** The transcripts in the person's home, less those that `transcripts` finds. */
  history(env: Env): string[];
  /** `undefined` if the rows show no session. Read no more of them than needed. */
  readHead(rows: Iterable<Payload>, path: string): TranscriptHead | undefined;
  /** The session's transcript, and its subagents' where they are kept apart. */
  transcripts(main: TranscriptFile): TranscriptFile[];
  /** The events in one row. Unknown rows have none. */
  readRow(row: Payload, state: TranscriptState, file: TranscriptFile): HostEvent[];
}
