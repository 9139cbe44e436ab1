/** The values of the `method` pragma, for menus. */
export const METHODS: readonly { readonly name: string; readonly label: string }[] = [
  { name: "auto", label: "Automatic" },
  { name: "layered", label: "Layered" },
  { name: "exact", label: "Exact (Markov chain)" },
];
