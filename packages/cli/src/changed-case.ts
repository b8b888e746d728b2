import { decodeText, entryAt, mistakesOf } from "#input";

/** The text of a case with the changes of `--set` written into it, so that a page's editor shows the case that ran. */
export async function withChanges(content: Uint8Array | string, name: string, set: readonly string[]): Promise<string> {
  const [{ loadCase }, { withEntryInText }, { stringify }] = await Promise.all([
    import("trivol/case"),
    import("#viz"),
    import("yaml"),
  ]);
  const { data } = loadCase(content, { name, set });
  const paths = set.map((setting) => setting.split("=")[0].trim().split("."));
  const text = paths.reduce(
    (before, path) => withEntryInText(before, path, entryAt(data, path) ?? null),
    decodeText(content),
  );
  // An entry that is removed, or that others copy by an alias, needs the whole case written afresh.
  const inOrder = (_: string, value: unknown) =>
    value?.constructor === Object
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => a.localeCompare(b)))
      : value;
  let isSame = false;
  mistakesOf(() => {
    isSame = JSON.stringify(loadCase(text, { name }).data, inOrder) === JSON.stringify(data, inOrder);
  });
  if (isSame) return text;
  return /\.json$/i.test(name) ? JSON.stringify(data, null, 2) : stringify(data, { aliasDuplicateObjects: false });
}
