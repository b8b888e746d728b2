// The script of the self-contained page. The build bundles it into page-script.generated.ts.
import { mountPage } from "./lab/mount-page.ts";
import type { PageContent } from "./page-html.ts";
import { decode } from "./payload.ts";

const textOf = (id: string) => document.getElementById(id)?.textContent ?? "";

mountPage(document.body, decode<PageContent>(textOf("view")), textOf("trivol"));
