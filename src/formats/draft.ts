/** An element while a reader fills it in. */
export type Draft<Element> = { -readonly [Field in keyof Element]: Element[Field] };

/** The object without its undefined fields, since the Model leaves defaults out. */
export function defined<Fields extends object>(fields: Fields): Fields {
  const kept: Partial<Fields> = {};
  for (const key in fields) if (fields[key] !== undefined) kept[key] = fields[key];
  return kept as Fields;
}

/** Adds to an optional list, which stays absent while it is empty. */
export function append<Owner, Key extends keyof Owner>(
  draft: Owner,
  key: Key,
  item: NonNullable<Owner[Key]> extends readonly (infer Item)[] ? Item : never,
): void {
  const lists = draft as Record<Key, unknown[] | undefined>;
  lists[key] ??= [];
  lists[key].push(item);
}

export function addComment(draft: { comment?: string }, comment: string | undefined): void {
  if (comment !== undefined) draft.comment = draft.comment === undefined ? comment : `${draft.comment}\n${comment}`;
}

/** A table by words of the user's. Unlike an object, it has no "constructor". */
export function tableOf<Item>(items: Readonly<Record<string, Item>>): ReadonlyMap<string, Item> {
  return new Map(Object.entries(items));
}

/** The first word for each item of a table. */
export function wordsOf<Item>(table: ReadonlyMap<string, Item>): ReadonlyMap<Item, string> {
  return new Map([...table].reverse().map(([word, item]) => [item, word]));
}
