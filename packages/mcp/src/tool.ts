import type { Team } from "@tracenote/overlap";
import type { Trace } from "@tracenote/schema";
import * as z from "zod";

/** What a tool works with. The team has caught up with all that has been recorded. */
export interface ToolContext {
  team: Team;
  /** The trace whose id begins with this. It rejects if there is not exactly one. */
  readTrace(id: string): Promise<Trace>;
}

export interface Tool<Shape extends z.ZodRawShape = z.ZodRawShape> {
  name: string;
  /** Written for a model: what it gives, and when to call it. */
  description: string;
  input: Shape;
  /** Set if it changes something. */
  writes?: true;
  run(input: z.infer<z.ZodObject<Shape>>, context: ToolContext): object | Promise<object>;
}

/** Infers the type of `run`'s input from the shape. */
export const defineTool = <Shape extends z.ZodRawShape>(tool: Tool<Shape>): Tool => tool;

export const pathInput = z.string().min(1).max(1000);
export const filesInput = z.array(pathInput).min(1).max(20).describe("Absolute, or relative to the repo's root.");
export const limitInput = (usual: number) => z.int().min(1).max(200).default(usual).describe("The most to give.");
