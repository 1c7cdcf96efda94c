// Search for features by their types, as in `ROW, INTEGER -> STRING`.

/** How well a type fits the one that is asked for. The numbers add up over a signature. */
const Fit = { same: 0, related: 1, none: Infinity };
const TYPE_MARKS = new Set(["ATTACHED", "DETACHABLE", "SEPARATE", "EXPANDED", "REFERENCE", "FROZEN"]);
/** Anchors may form a circle, so only this many are followed. */
const MOST_ANCHORS = 4;

/**
 * @param {string} text
 * @returns {string[]} its parts between commas and semicolons, leaving those within brackets alone
 */
function splitAtTopLevel(text) {
  const parts = [""];
  let depth = 0;
  for (const character of text) {
    if (character === "[" || character === "{") depth++;
    if (character === "]" || character === "}") depth--;
    if (depth === 0 && (character === "," || character === ";")) parts.push("");
    else parts[parts.length - 1] += character;
  }
  return parts.filter((part) => part.trim() !== "");
}

/**
 * @param {string} text a type
 * @returns {TypeNames}
 */
function namesInType(text) {
  const words = text.toUpperCase().match(/\w+/g) ?? [];
  return words.filter((word) => !TYPE_MARKS.has(word)).map((word) => classAliases.get(word) ?? word);
}

/**
 * @param {FeatureEntry} feature
 * @returns {string}
 */
function writtenSignature({ origin, firstName }) {
  return detailsByStem.get(origin.stem)?.features.get(firstName)?.signature ?? "";
}

/**
 * @param {string} signature
 * @returns {{ args: string[], result: string }} the text of each argument's type, and of the result's
 */
function splitSignature(signature) {
  const [, argumentList = "", result = ""] = /^\s*(?:\((.*)\))?\s*(?::(.*?))?(?:\sassign\s.*)?$/i.exec(signature) ?? [];
  const args = [];
  // In `a, b: T` the type is written once, after the last name.
  let waiting = 0;
  for (const part of splitAtTopLevel(argumentList)) {
    waiting++;
    const colon = part.indexOf(":");
    while (colon >= 0 && waiting > 0) {
      args.push(part.slice(colon + 1));
      waiting--;
    }
  }
  return { args, result };
}

/**
 * @param {string} text a type in a signature
 * @param {FeatureEntry} feature
 * @returns {TypeNames} with `like x` replaced by the type of `x`
 */
function resolveType(text, feature) {
  let resolved = text;
  for (let step = 0; step < MOST_ANCHORS; step++) {
    const anchor = /^\s*(?:\w+\s+)*like\s+(\w+)\s*$/i.exec(resolved)?.[1].toLowerCase();
    if (anchor === "current") return [feature.owner.name];
    const query = anchor === undefined ? undefined : flatForm(feature.owner).get(anchor);
    if (!query) break;
    resolved = splitSignature(writtenSignature(query)).result;
  }
  return namesInType(resolved);
}

/**
 * `STRING` is related to `READABLE_STRING_32`, whose name has it as a part.
 * @param {WantedType} wanted
 * @param {TypeNames} type
 * @returns {number} a `Fit`
 */
function fitOf({ written, names }, type) {
  const [head = "", ...generics] = type;
  if (!names.slice(1).every((name) => generics.includes(name))) return Fit.none;
  if (head === names[0]) return Fit.same;
  return `_${head}_`.includes(`_${written}_`) ? Fit.related : Fit.none;
}

/**
 * Each input must be one of the arguments, or the feature's own class.
 * @param {TypeQuery} query
 * @param {FeatureEntry} entry
 * @returns {TypeMatch | undefined}
 */
function matchTypes({ inputs, output }, entry) {
  const { args, result } = splitSignature(writtenSignature(entry));
  let misfit = output ? fitOf(output, resolveType(result, entry)) : Fit.same;
  if (misfit === Fit.none) return undefined;
  const target = [entry.owner.name];
  const offered = [target, ...args.map((type) => resolveType(type, entry))];
  for (const input of inputs) {
    const fits = offered.map((type) => fitOf(input, type));
    const bestFit = Math.min(...fits);
    if (bestFit === Fit.none) return undefined;
    misfit += bestFit;
    offered.splice(fits.indexOf(bestFit), 1);
  }
  return { entry, misfit, spareArguments: offered.filter((type) => type !== target).length };
}

/**
 * @param {string} text
 * @returns {TypeQuery}
 */
function typeQuery(text) {
  /** @param {string} side */
  const typesOf = (side) =>
    splitAtTopLevel(side).flatMap((type) => {
      const written = type.toUpperCase().match(/\w+/g)?.find((word) => !TYPE_MARKS.has(word));
      return written ? [{ written, names: namesInType(type) }] : [];
    });
  const [inputs, output] = text.split("->");
  return { inputs: typesOf(inputs), output: typesOf(output)[0] };
}

/**
 * A quick test that spares most signatures from being parsed.
 * @param {WantedType} wanted
 * @returns {RegExp} for any text that may mean the type
 */
function spellingsOf({ written, names }) {
  const aliases = [...classAliases].filter(([, name]) => name === names[0]).map(([alias]) => alias);
  const spellings = [written, names[0], ...aliases].filter((name) => /^\w+$/.test(name));
  return new RegExp([...spellings, "like "].join("|"), "i");
}

/**
 * The details of all classes must be loaded.
 * @param {string} text
 * @param {number} count
 * @returns {Match[]}
 */
function findTypes(text, count) {
  const query = typeQuery(text);
  const wanted = query.output ? [...query.inputs, query.output] : query.inputs;
  if (wanted.length === 0) return [];
  const spellings = wanted.map(spellingsOf);
  const namedClasses = new Set(query.inputs.flatMap(({ names }) => classesByName.get(names[0].toLowerCase()) ?? []));
  /** @type {Best<TypeMatch>} */
  const best = new Best(count, (a, b) => {
    return byStanding(a.entry, b.entry) || a.misfit - b.misfit || a.spareArguments - b.spareArguments || byUse(a.entry, b.entry);
  });
  for (const owner of classesByStem.values()) {
    if (!owner.project) continue;
    // A class that is asked for offers all its features. Elsewhere an inherited one would come many times.
    const features = namedClasses.has(owner)
      ? [...flatForm(owner).values()].filter(({ flags }) => flags & Flag.hasEntry).map((it) => seenFrom(it, owner))
      : owner.features.filter(({ origin }) => origin === owner);
    for (const feature of features) {
      const written = `${owner.name} ${writtenSignature(feature)}`;
      const match = spellings.every((spelling) => spelling.test(written)) && matchTypes(query, feature);
      if (match) best.offer(match);
    }
  }
  return best.matches;
}
