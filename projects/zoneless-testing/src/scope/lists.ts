/** Takes the last occurrence of an item out of a list. That is mostly its end, so nothing is copied. */
export function removeItem<T>(list: T[], item: T): void {
  const index = list.lastIndexOf(item);
  if (index < 0) return;
  if (index === list.length - 1) list.pop();
  else list.splice(index, 1);
}
