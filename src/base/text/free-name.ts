/** `name`, else `name2`, `name3` and so on; the result joins `taken`. */
export function claimName(name: string, taken: Set<string>, separator = ''): string {
  let free = name;
  for (let count = 2; taken.has(free); count++) free = `${name}${separator}${count}`;
  taken.add(free);
  return free;
}
