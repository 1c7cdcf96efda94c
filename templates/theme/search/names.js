// Search by name, and by `CLASS.feature`.

/** How well a name matches, best first. */
const Rank = { exact: 0, sameWords: 1, prefix: 2, wordStart: 3, inside: 4, allWords: 5, typo: 6, none: 7 };
/** For each rank, its tier. Within a tier, what an entry is counts for more than how well its name fits. */
const TIER_OF_RANK = [0, 1, 1, 1, 2, 2, 3];
const SHORTEST_QUERY_WITH_TYPO = 4;
/** How many classes `CLASS.` stands for when none has just that name. */
const MOST_GUESSED_CLASSES = 5;

/**
 * Whether one slip (a wrong, missing, extra or swapped letter) turns `query` into the text at `start` of `name`.
 * @param {string} name
 * @param {number} start
 * @param {string} query
 * @returns {boolean}
 */
function isOneSlip(name, start, query) {
  let same = 0;
  while (same < query.length && name[start + same] === query[same]) same++;
  const at = start + same;
  const rest = query.slice(same + 1);
  const isSwap = name[at] === query[same + 1] && name[at + 1] === query[same] && name.startsWith(rest.slice(1), at + 2);
  return isSwap || name.startsWith(rest, at + 1) || name.startsWith(rest, at) || name.startsWith(query.slice(same), at + 1);
}

/**
 * @param {string} query in `normal` form
 * @returns {(name: string) => number} a `Rank`
 */
function nameRanker(query) {
  const words = query.split("_").filter(Boolean);
  const atWordStart = `_${query}`;
  return (name) => {
    const at = name.indexOf(query);
    if (at === 0) return name.length === query.length ? Rank.exact : Rank.prefix;
    if (at > 0) {
      if (words.length > 1 && name.endsWith(atWordStart)) return Rank.sameWords;
      return name.includes(atWordStart) ? Rank.wordStart : Rank.inside;
    }
    return words.length > 1 && words.every((word) => name.includes(word)) ? Rank.allWords : Rank.none;
  };
}

/**
 * `cookies` also finds `HTTP_COOKIE`.
 * @param {string} query in `normal` form
 * @returns {(name: string) => number} a `Rank`
 */
function pluralRanker(query) {
  const rankAsTyped = nameRanker(query);
  const endings = singularsOf(query).map((singular) => `_${singular}`);
  if (endings.length === 0) return rankAsTyped;
  return (name) => {
    const rank = rankAsTyped(name);
    return rank === Rank.none && endings.some((ending) => `_${name}`.endsWith(ending)) ? Rank.wordStart : rank;
  };
}

/**
 * @param {string} query in `normal` form
 * @returns {(name: string) => number} a `Rank`
 */
function typoRanker(query) {
  return (name) => {
    let start = 0;
    while (start <= name.length - query.length + 1) {
      if (isOneSlip(name, start, query)) return Rank.typo;
      start = name.indexOf("_", start) + 1;
      if (start === 0) break;
    }
    return Rank.none;
  };
}

/**
 * @param {NameMatch} a
 * @param {NameMatch} b
 * @returns {number}
 */
function compareNameMatches(a, b) {
  const byTier = TIER_OF_RANK[a.rank] - TIER_OF_RANK[b.rank];
  if (byTier) return byTier;
  // Whoever types the whole name of a class means that class, even if it is a test.
  if (a.rank === Rank.exact) return byKind(a.entry, b.entry) || byStanding(a.entry, b.entry) || byUse(a.entry, b.entry);
  return byStanding(a.entry, b.entry) || byKind(a.entry, b.entry) || a.rank - b.rank || byUse(a.entry, b.entry);
}

/**
 * The best entries for a query. Typos are considered only when nothing else matches.
 * @param {Map<string, Entry[]>} names
 * @param {string} query in `normal` form
 * @param {number} count
 * @returns {NameMatch[]}
 */
function findNames(names, query, count) {
  const best = new Best(count, compareNameMatches);
  /** @param {(name: string) => number} rankOf */
  function scan(rankOf) {
    names.forEach((entries, name) => {
      const rank = rankOf(name);
      if (rank === Rank.none) return;
      for (const entry of entries) best.offer({ entry, rank });
    });
  }
  scan(pluralRanker(query));
  if (best.matches.length === 0 && query.length >= SHORTEST_QUERY_WITH_TYPO) scan(typoRanker(query));
  return best.matches;
}

/**
 * @param {string} name in `normal` form
 * @returns {ClassEntry[]}
 */
function classesMeant(name) {
  const named = classesByName.get(name);
  if (named) return named;
  const guesses = findNames(classesByName, name, MOST_GUESSED_CLASSES);
  return guesses.map(({ entry }) => /** @type {ClassEntry} */ (entry));
}

/**
 * @param {string} className in `normal` form
 * @param {string} featureName in lower case
 * @param {number} count
 * @returns {NameMatch[]}
 */
function findMembers(className, featureName, count) {
  /** @type {Map<string, FeatureEntry[]>} */
  const members = new Map();
  for (const owner of new Set(classesMeant(className))) {
    for (const [name, feature] of flatForm(owner)) file(members, name, seenFrom(feature, owner));
  }
  return findNames(members, featureName, count);
}

/**
 * `zstring append` may mean `EL_ZSTRING.append`. It may be two plain words too, so both names must be whole.
 * @param {string} text
 * @returns {NameMatch[]}
 */
function findMembersByWords(text) {
  const [, className, featureName] = /^(\w+)\s+(\w+)$/.exec(text.toLowerCase()) ?? [];
  if (className === undefined) return [];
  const isWholeName = classesByName.has(className);
  const best = new Best(MOST_GUESSED_CLASSES, compareNameMatches);
  for (const owner of classesMeant(className)) {
    const isMeant = isWholeName || owner.name.toLowerCase().endsWith(`_${className}`);
    const feature = isMeant && flatForm(owner).get(featureName);
    if (feature && feature.flags & Flag.hasEntry) best.offer({ entry: seenFrom(feature, owner), rank: Rank.exact });
  }
  return best.matches;
}
