/** The runs of letters, digits and underscores in a text, among them the names of any parameters that it uses. */
export function wordsIn(text: string): string[] {
  return text.split(/[^\p{L}\p{N}_]+/u);
}
