import { type ListedRule, listRules } from "@tracenote/policy";
import { type Column, formatJson, formatTable, screenOf } from "@tracenote/terminal";
import { rulesHere } from "./rules-here.js";

const COLUMNS: Column<ListedRule>[] = [
  { head: "FROM", cell: ({ scope }) => scope },
  { head: "KIND", cell: ({ kind }) => kind },
  {
    head: "EFFECT",
    cell: ({ effect, approved }) => (approved === false ? `${effect}, not approved` : effect),
    tone: ({ approved }) => (approved === false ? "yellow" : undefined),
  },
  { head: "RULE", cell: ({ pattern }) => pattern },
];

export function list({ json }: { json?: boolean }): void {
  const { config, home, repo } = rulesHere();
  const rules = listRules(config, home, repo);
  if (json) console.log(formatJson(rules));
  else if (rules.length > 0) console.log(formatTable(rules, COLUMNS, screenOf()));
  else
    console.error(
      'There are no guard rules. Start with "policy": { "presets": ["destructive"] } in .tracenote/config.json.',
    );
}
