// The entry of the bundle that a hook loads only when a config file has changed.
import { checkConfig } from "../config/check-config.js";
import { connectorSchemas } from "../config/config-shapes.js";
import type { ConfigChecker } from "../config/load-config.js";

export const check: ConfigChecker["check"] = (text, label, scope) =>
  checkConfig(text, label, connectorSchemas()[scope]);
