// A page carries its script deflated, which more than halves it. This inflates it and runs it.
import { inflateSync } from "fflate";

/** The bundle of page-main.ts, deflated and in base64. */
declare const PACKED_SCRIPT: string;

const letters = atob(PACKED_SCRIPT);
const bytes = new Uint8Array(letters.length).map((_, k) => letters.charCodeAt(k));
const script = Object.assign(document.createElement("script"), { text: new TextDecoder().decode(inflateSync(bytes)) });
document.body.append(script);
script.remove();
