/** A law without its derivative, from a function of what it uses, and then x, y and t. */
export const law = (uses, f) => ({ uses: uses.split(" "), value: (x, y, t, values) => f(...values, x, y, t) });
