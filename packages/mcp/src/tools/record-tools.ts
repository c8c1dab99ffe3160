import { repoPaths } from "@tracenote/overlap";
import { AUDIT_TYPES, queryAudit } from "@tracenote/policy";
import { parseTime } from "@tracenote/terminal";
import * as z from "zod";
import { fitList } from "../fit-list.js";
import { defineTool, limitInput, pathInput } from "../tool.js";

const filter = (description: string) => z.string().min(1).max(200).optional().describe(description);

export const auditTool = defineTool({
  name: "get_audit_trail",
  description:
    "List the prompts, tool calls, guard decisions and errors that were recorded in this checkout, oldest first. Of too many, it gives the latest.",
  input: {
    file: pathInput.optional().describe("A file, a folder or a glob."),
    user: filter("Git's user.name or user.email."),
    tool: filter("A tool's name, or a kind such as shell or edit."),
    session: filter("The start of a thread's id."),
    since: filter("An age such as 2h or 7d, or a date."),
    types: z.array(z.enum(AUDIT_TYPES)).min(1).optional(),
    limit: limitInput(50),
  },
  run({ file, since, ...query }, { team }) {
    const entries = queryAudit(team.runtime, {
      ...query,
      root: team.repo.root,
      file: file && repoPaths(team, [file])[0],
      since: since && parseTime(since),
    });
    const { kept, omitted } = fitList(entries.reverse());
    return { entries: kept.reverse(), omitted };
  },
});

export const traceTool = defineTool({
  name: "get_trace",
  description:
    "Give one trace that was recorded on this machine: its steps, errors and tokens. A local thread has the id of its trace. If next_step is set, call again with it as from_step.",
  input: {
    id: z.string().min(6).max(200).describe("The id, or its first 6 characters or more."),
    from_step: z.int().min(0).default(0).describe("How many steps to skip."),
  },
  async run({ id, from_step }, { readTrace }) {
    const trace = await readTrace(id);
    const steps = fitList(trace.steps.slice(from_step), { share: 0.7 });
    const errors = fitList(trace.errors, { share: 0.15 });
    return {
      trace: { ...trace, steps: steps.kept, errors: errors.kept },
      step_count: trace.steps.length,
      next_step: steps.omitted && from_step + steps.kept.length,
      omitted_errors: errors.omitted,
    };
  },
});
