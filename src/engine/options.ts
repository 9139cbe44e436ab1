/** The values of the `method` pragma, for menus. It imports no engine, so the page may use it. */
export const METHODS: readonly { readonly name: string; readonly label: string }[] = [
  { name: "auto", label: "Automatic" },
  { name: "layered", label: "Layered" },
  { name: "exact", label: "Exact (Markov chain)" },
];
