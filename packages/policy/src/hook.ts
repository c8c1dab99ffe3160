// What runs inside the hook: nothing here loads zod, a glob library or the network.
export { policyPlugin } from "./policy-plugin.js";
