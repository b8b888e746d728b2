// What studies need beyond the published entry. They import it as `#pricing`.
export { requestKeys } from "./request/schema.ts";
