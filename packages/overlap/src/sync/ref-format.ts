// What one clone's ref holds. Teammates on other releases read it, so it changes only together with FORMAT.
//   tracenote.json      { format, written_at }
//   claims.json         [claim]
//   threads/<id>.json   a thread record
import { timeSchema } from "@tracenote/schema";
import * as z from "zod";

export const FORMAT = 1;
export const MANIFEST_FILE = "tracenote.json";
export const CLAIMS_FILE = "claims.json";
export const threadFile = (id: string) => `threads/${id}.json`;

export const REF_LIMITS = { files: 5000, fileBytes: 1024 * 1024, bytes: 32 * 1024 * 1024, claims: 200, writers: 500 };

export const manifestSchema = z.object({ format: z.int().positive(), written_at: timeSchema.optional() });

/** The last part of a clone's ref. It is random, so that it tells nothing and two clones of one person never meet. */
export const WRITER = /^[0-9a-f]{16}$/;

/** Where the refs are kept in the clone, whatever their place on the remote. */
export const LOCAL_REFS = "refs/tracenote/";
