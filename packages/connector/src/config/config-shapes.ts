import * as z from "zod";

/** Top-level keys, for the repo's committed file and for the person's own. */
export interface ConfigShapes {
  repo?: z.ZodRawShape;
  user?: z.ZodRawShape;
}

export const patternSchema = z.string().superRefine((source, context) => {
  try {
    new RegExp(source);
  } catch (error) {
    // The whole message would quote the pattern, which may itself be the secret.
    context.addIssue({ code: "custom", message: `not a regular expression (${String(error).split(": ").at(-1)})` });
  }
});

/** "ë" is one character or two, as the keyboard or file system has it. In a class, two would each match alone. */
function spellings(pattern: string): string[] {
  const forms = [pattern, pattern.normalize("NFC"), ...(pattern.includes("[") ? [] : [pattern.normalize("NFD")])];
  return [...new Set(forms)].filter((form) => patternSchema.safeParse(form).success);
}

const previewLength = z.int().min(0).max(100_000);

const shared = {
  $schema: z.string().optional(),
  max_input_preview: previewLength.optional().describe("Characters kept of a prompt's or tool's input. Default: 200."),
  max_output_preview: previewLength
    .optional()
    .describe("Characters kept of an answer or a tool's output. Default: 300."),
  redact_patterns: z
    .array(patternSchema)
    .transform((patterns) => patterns.flatMap(spellings))
    .optional()
    .describe("Regular expressions for more text to remove before anything is written."),
  send: z
    .enum(["session", "turn"])
    .optional()
    .describe('When a trace goes to the endpoint: at the end of each "session" (default) or each "turn".'),
};

/** Anyone who can commit can change the repo's file, so where data goes is never read from it. */
const userOnly = {
  endpoint: z.url({ protocol: /^https?$/ }).optional(),
  protocol: z.enum(["tracenote", "otlp", "infinium"]).optional(),
  agent_id: z.string().optional(),
  agent_secret: z.string().optional(),
};

const connectorShapes = { repo: shared, user: { ...shared, ...userOnly } } satisfies ConfigShapes;

export type RepoSettings = z.infer<z.ZodObject<typeof connectorShapes.repo>>;
export type UserSettings = z.infer<z.ZodObject<typeof connectorShapes.user>>;
export type ConfigSchemas = Record<keyof ConfigShapes, z.ZodType>;

/** The whole schemas of a program that has every feature, in which an unknown key is a mistake. */
export function strictSchemas(features: readonly ConfigShapes[]): ConfigSchemas {
  const join = (scope: keyof ConfigShapes) =>
    z.strictObject(Object.assign({}, connectorShapes[scope], ...features.map((shapes) => shapes[scope])));
  return { repo: join("repo"), user: join("user") };
}

/** For the connector alone, which passes over the keys of features that it does not have. */
export function connectorSchemas(): ConfigSchemas {
  return { repo: z.object(connectorShapes.repo), user: z.object(connectorShapes.user) };
}
