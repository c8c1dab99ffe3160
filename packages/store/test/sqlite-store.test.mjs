import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe } from "vitest";
import { openSqliteStore } from "../src/index.ts";
import { storeContract } from "./store-contract.mjs";

const newPath = () => join(mkdtempSync(join(tmpdir(), "store-")), "server.db");

describe("the store contract on SQLite", () => storeContract(() => openSqliteStore(newPath())));
