import { GIT_OPTIONS, isAmong, programName, splitOptions } from "@tracenote/shell";

/** A command with its options set apart, so that their order and spelling do not matter. */
export interface Invocation {
  program: string;
  operands: string[];
  options: Map<string, string>;
}

const KUBE = "-n --namespace --context --kube-context --kubeconfig";

/** Options whose value would otherwise be taken for a subcommand, or for another option. */
const VALUED: Record<string, string> = {
  npm: "-w --workspace --prefix --registry",
  pnpm: "-C -F --dir --filter",
  yarn: "--cwd",
  make: "-C -f",
  docker: "-H --host --context",
  "docker compose": "-f -p --file --project-name --profile --env-file",
  "docker-compose": "-f -p --file --project-name --profile --env-file",
  kubectl: KUBE,
  helm: KUBE,
  aws: "--profile --region --endpoint-url --output",
  gcloud: "--project --account",
  gh: "-R --repo",
  git: GIT_OPTIONS,
  "git commit": "-m -F --message",
  "redis-cli": "-h -p -a -n -u",
};

const SYNONYMS: Record<string, Record<string, string>> = {
  rm: { "-R": "-r", "--recursive": "-r", "--force": "-f" },
  "git push": { "-f": "--force", "-d": "--delete", "-n": "--dry-run" },
  "git clean": { "--force": "-f", "-n": "--dry-run" },
  "git commit": { "-n": "--no-verify" },
};

/** For these, and for PowerShell's cmdlets, `-name` is one option and not four. */
const LONG_OPTIONS = "find terraform tofu go java openssl ffmpeg xcodebuild";
const CMDLET_VERBS = "get- set- new- remove- stop- invoke-";

const own = <T>(table: Record<string, T>, key: string) => (Object.hasOwn(table, key) ? table[key] : undefined);

export function invocationOf(words: readonly string[]): Invocation {
  const program = programName(words[0]);
  let args = words.slice(1);
  if (isAmong(program, LONG_OPTIONS) || isAmong(program.slice(0, program.indexOf("-") + 1), CMDLET_VERBS))
    args = args.map((word) => word.replace(/^-\w[\w-]+/, (name) => `-${name.toLowerCase()}`));

  const valued = own(VALUED, program) ?? "";
  const action = `${program} ${splitOptions(args, valued, true).operands[0]}`;
  const { operands, options } = splitOptions(args, `${valued} ${own(VALUED, action) ?? ""}`);
  for (const [other, name] of Object.entries(own(SYNONYMS, action) ?? own(SYNONYMS, program) ?? {})) {
    if (options.delete(other)) options.set(name, "");
  }
  return { program, operands, options };
}
