import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, extname, join, resolve } from "node:path";
import { loadCase } from "trivol/case";
import { isCaseFile, isPriceCase, viewFile } from "#case";
import { decodeText, InputError } from "#input";
import { type DisplayKeys, isProfile, type Lab, type PageContent, readPage } from "#viz";
import { attempt } from "../attempt.ts";
import { type Argument, blameArguments, tensorArgument } from "../case-arguments.ts";
import { withChanges } from "../changed-case.ts";
import { type Files, openFiles } from "../files.ts";
import { withCleanUp } from "../interrupt.ts";
import { openPage } from "../open-page.ts";
import { type DisplayOptions, displayOf, isPage, type Pictured, pictureFormats, recordSource } from "../pictures.ts";
import { createProgress, printable, warn } from "../terminal.ts";

interface ViewOptions extends DisplayOptions {
  set?: string[];
  tensor?: string;
  outline?: boolean;
  out?: string[];
  open: boolean;
}

type Input = Omit<PageContent, "display"> & { display?: DisplayKeys };

export async function viewCommand(
  input: string | undefined,
  second: string | undefined,
  options: ViewOptions,
): Promise<void> {
  const files = await openFiles(options.out ?? [], pictureFormats);
  const content = input === undefined ? await workbench(options) : await contentOf(input, second, files, options);
  const pictured = { picture: async () => content };
  await files.write(pictured);
  const out = options.out ?? [await writeTemporaryPage(input ?? "workbench", pictured)];
  for (const path of out) console.log(printable(resolve(path)));
  if (options.open && !(await openPage(out.find(isPage) ?? out[0]))) {
    console.error("There is no desktop here to open it on. Open it in a browser: it needs no other file.");
  }
}

/** The gallery, with its first example solved. */
async function workbench(options: ViewOptions): Promise<PageContent> {
  const misplaced = (["set", "tensor", "outline"] as const).find((key) => options[key] !== undefined);
  const figure = options.out?.find((path) => !isPage(path));
  if (misplaced || figure) {
    throw new InputError(
      `${misplaced ? `--${misplaced}` : `--out ${figure}`} needs an input. With none, trivol view writes the workbench, which is a page.`,
    );
  }
  const { gallery } = await import("../gallery.generated.ts");
  const [source] = gallery;
  const { views, lab } = await viewFile(source.content, {
    name: source.name,
    readFile: (path) => source.files?.[path],
  });
  const display = await displayOf(options, { views, written: lab?.display });
  return { views, display, lab: lab && { source, controls: lab.controls }, gallery };
}

/** In a folder of its own, which only this user can read. */
async function writeTemporaryPage(input: string, pictured: Pictured): Promise<string> {
  const folder = attempt(`write in ${tmpdir()}`, () => mkdtempSync(join(tmpdir(), "trivol-")));
  const page = join(folder, `${basename(input, extname(input))}.html`);
  await withCleanUp(
    async () => (await openFiles([page], pictureFormats)).write(pictured),
    () => existsSync(page) || rmSync(folder, { recursive: true, force: true }),
  );
  return page;
}

async function contentOf(
  input: string,
  second: string | undefined,
  files: Files<Pictured>,
  options: ViewOptions,
): Promise<PageContent> {
  const figure = options.out?.find((path) => !isPage(path));
  if (second !== undefined && figure) {
    throw new InputError(`--out ${figure}: a figure shows one input. Write a .html page, or a figure of each.`);
  }
  await displayOf(options);
  const inputs = second === undefined ? [input] : [input, second];
  if (options.set && !inputs.some((path) => isCaseFile(path, files.read(path)))) {
    throw new InputError(`--set changes a case, and ${input} is not one. Leave it out.`);
  }

  const tensor = options.tensor === undefined ? undefined : tensorArgument(options.tensor);
  if (tensor) for (const path of inputs) checkTakesTensor(path, files.read(path));

  const first = await readInput(files, input, options, tensor);
  const other = second === undefined ? undefined : await readInput(files, second, options, tensor);
  let { views } = first;
  if (other) {
    if (isProfile(views) || isProfile(other.views))
      throw new InputError("a price on one factor has no mesh to show beside another. View one input at a time.");
    views = [views[0], other.views[0]];
  }
  const display = await displayOf(options, { views, written: first.display });
  return { views, display, lab: other ? undefined : first.lab, gallery: other ? undefined : first.gallery };
}

function checkTakesTensor(path: string, content: Uint8Array): void {
  if (isPage(path))
    throw new InputError(`${path} keeps the tensor that it was made with. Leave this out.`, ["--tensor"]);
  if (isCaseFile(path, content) && isPriceCase(loadCase(content, { name: path }).data)) {
    throw new InputError(`a price takes its tensor from its model. Leave this out, and --set the model.`, ["--tensor"]);
  }
}

async function readInput(
  files: Files<Pictured>,
  path: string,
  { set: changes, outline }: ViewOptions,
  tensor?: Argument,
): Promise<Input> {
  // As a change to the case, the tensor reaches the page's lab too.
  const set = tensor ? [...(changes ?? []), `${tensor.path.join(".")}=${JSON.stringify(tensor.value)}`] : changes;
  const { content, readFile, labOf } = recordSource(files, path, set);
  if (isPage(path)) return upToDate(readPage(decodeText(content), path));
  const progress = createProgress("Solving");
  const { views, lab } = await viewFile(content, {
    name: path,
    // A case names files from its own folder; a mesh's companions are named as the mesh is.
    ...(isCaseFile(path, content) ? { set, readFile } : { readFile: files.find, outline, diffusion: tensor?.value }),
    onStep: ({ time }, end) => progress.update(time / end),
    onRound: progress.endRound,
  })
    .catch((error) => {
      if (tensor && error instanceof InputError) blameArguments(error, [tensor]);
      throw error;
    })
    .finally(progress.clear);
  warn([...new Set(views.flatMap(({ warnings = [] }) => warnings))]);
  return { views, display: lab?.display, lab: lab && (await labOf(lab)) };
}

/** A page of format 1 keeps the changes of `--set` beside the text of its case. */
async function upToDate(page: PageContent): Promise<PageContent> {
  const { lab } = page;
  const { set, ...source } = (lab?.source ?? {}) as Lab["source"] & { set?: string[] };
  if (!lab || !set) return page;
  return {
    ...page,
    lab: { ...lab, source: { ...source, content: await withChanges(source.content, source.name, set) } },
  };
}
