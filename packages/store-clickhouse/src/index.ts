export { clickHouseStore, openClickHouseStore } from "./clickhouse-store.js";
