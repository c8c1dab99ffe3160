export { formatCost, formatDollars } from "./cost/format-cost.js";
export { createPricer, type Pricer } from "./cost/pricer.js";
export { summarize, type UsageSummary } from "./cost/summarize.js";
export { PRICE_NOTE, type UsageReport, usageReport } from "./cost/usage-report.js";
export { type PriceOverrides, priceOverridesSchema } from "./price-overrides.js";
export { askModel, type ModelOpinion, type Reviewer } from "./review/ask-model.js";
export type { Finding } from "./review/finding.js";
export { type Review, reviewTrace } from "./review/review-trace.js";
