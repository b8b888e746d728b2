// What cases and studies need beyond the published entry. They import it as `#pricing`.
export { diffusionOf } from "./methods/manual/diffusion.ts";
export { requestKeys } from "./request/schema.ts";
