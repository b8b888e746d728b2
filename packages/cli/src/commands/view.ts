import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, extname, join, resolve } from "node:path";
import { loadCase } from "trivol/case";
import { isCaseFile, isPriceCase, viewFile } from "#case";
import { decodeText, InputError } from "#input";
import { type DisplayKeys, type PageContent, readPage } from "#viz";
import { attempt } from "../attempt.ts";
import { type Argument, blameArguments, tensorArgument } from "../case-arguments.ts";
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

export async function viewCommand(input: string, second: string | undefined, options: ViewOptions): Promise<void> {
  const files = await openFiles(options.out ?? [], pictureFormats);
  const content = await contentOf(input, second, files, options);
  const pictured = { picture: async () => content };
  await files.write(pictured);
  const out = options.out ?? [await writeTemporaryPage(input, pictured)];
  for (const path of out) console.log(printable(resolve(path)));
  if (options.open && !(await openPage(out.find(isPage) ?? out[0]))) {
    console.error("There is no desktop here to open it on. Open it in a browser: it needs no other file.");
  }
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
  const views = other ? ([first.views[0], other.views[0]] as const) : first.views;
  const display = await displayOf(options, { views, written: first.display });
  return { views, display, lab: other ? undefined : first.lab };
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
  if (isPage(path)) return readPage(decodeText(content), path);
  const progress = createProgress("Solving");
  const { views, lab, warnings } = await viewFile(content, {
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
  warn(warnings);
  return { views, display: lab?.display, lab: lab && labOf(lab) };
}
