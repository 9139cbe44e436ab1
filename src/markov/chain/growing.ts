/** `array`, or a longer copy of it if it is shorter than `length`. */
export function withRoom<Store extends Int32Array | Float64Array>(array: Store, length: number): Store {
  if (length <= array.length) return array;
  const longer = new (array.constructor as new (length: number) => Store)(Math.ceil(length * 1.6));
  longer.set(array);
  return longer;
}
