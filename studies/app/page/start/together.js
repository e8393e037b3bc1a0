// Files that are dropped together stay together, though the folder may keep some under other names.

/** @param {string} name */
function stemOf(name) {
  return name.replace(/\.[^.]*$/, "");
}

/**
 * The study, naming its files as they were kept. It is null if its text cannot be changed safely.
 * @param {File} study @param {Map<string, string>} kept By the name that each was dropped under.
 */
export async function relinked(study, kept) {
  const renamed = new Map([...kept].filter(([name, own]) => name !== own));
  if (renamed.size === 0) return study;
  const text = await study.text();
  const isUtf8 = !text.includes("\ufffd") && !text.includes("\0");
  if (!isUtf8) return null;
  const names = [...renamed.keys()].map((name) => name.replace(/[.*+?^${}()|[\]\\]/g, "\\$&"));
  const quoted = new RegExp(`(["'])(?:\\./)?(${names.join("|")})\\1`, "g");
  const changed = text.replace(quoted, (_, quote, name) => `${quote}${renamed.get(name)}${quote}`);
  return new File([changed], study.name);
}

/**
 * A raster or a shapefile finds its companions by its stem. This gives a file whose stem now differs from theirs.
 * @param {Map<string, string>} kept @param {(name: string) => boolean} isCompanion
 */
export function partedFile(kept, isCompanion) {
  const companions = [...kept].filter(([name]) => isCompanion(name));
  const isParted = (/** @type {string[]} */ [name, own]) =>
    companions.some(([other, its]) => stemOf(other) === stemOf(name) && stemOf(its) !== stemOf(own));
  return [...kept].find(isParted)?.[0];
}
