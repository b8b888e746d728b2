/** The byte address of an array in an arena. */
export type Address = number;

/** The addresses of arrays of 32-bit integers, of doubles and of floats. None passes for another, nor does a count. */
export type Ints = Address & { readonly of: "i32" };
export type Reals = Address & { readonly of: "f64" };
export type Singles = Address & { readonly of: "f32" };
