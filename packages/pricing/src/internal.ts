// What cases and studies need beyond the published entry. They import it as `#pricing`.
export { diffusionOf } from "./methods/manual/diffusion.ts";
export { checkRequest, requestKeys, takesNumber } from "./request/schema.ts";
