// What kind of query a text is, and its results.

/** In milliseconds. The slower kinds of search wait for a pause in the typing. */
const TYPING_PAUSE = 150;
const SHORTEST_WORD_QUERY = 3;
/** The share of the results that names leave to words. */
const SHARE_OF_WORDS = 0.4;

/**
 * @param {string} text
 * @returns {string} `LIST.put` for `LIST [G].put`. A bracket need not be closed yet.
 */
function withoutGenerics(text) {
  let kept = "";
  let depth = 0;
  for (const character of text) {
    if (character === "[") {
      kept = kept.trimEnd();
      depth++;
    } else if (depth === 0) {
      kept += character;
    } else if (character === "]") {
      depth--;
    }
  }
  return kept;
}

/**
 * The arrow in `TABLE [K -> HASHABLE]` is a constraint.
 * @param {string} text
 * @returns {boolean}
 */
function asksForTypes(text) {
  return withoutGenerics(text).includes("->");
}

/**
 * `EL_ZSTRING` and `put_last` are names, and need none of the texts.
 * @param {string} text
 * @returns {boolean}
 */
function looksLikeName(text) {
  return !/\s/.test(text) && (text.includes("_") || /^[A-Z0-9]+$/.test(text));
}

/**
 * @param {Match[]} matches
 * @returns {Match[]} without those that lead where an earlier one does
 */
function distinct(matches) {
  const seen = new Set();
  return matches.filter(({ entry }) => !seen.has(urlOf(entry)) && seen.add(urlOf(entry)));
}

/**
 * What the names alone give, at once. They must be loaded.
 * @param {string} text
 * @param {number} count
 * @returns {QuickAnswer}
 */
function quickAnswer(text, count) {
  if (asksForTypes(text)) return { matches: [], isFinal: false };
  const name = withoutGenerics(text).replace(/[${}]/g, "");
  const [, className, featureName] = /^([^.\s]+)\.([^.]*)$/.exec(name) ?? [];
  if (className !== undefined) {
    const members = findMembers(normal(className), featureName.trim().toLowerCase(), count);
    if (members.length > 0) return { matches: members, isFinal: true };
  }
  const byName = name === "" ? [] : findNames(entriesByName, normal(name), count);
  const whole = byName.filter(({ rank }) => rank === Rank.exact);
  const others = byName.filter(({ rank }) => rank !== Rank.exact);
  const matches = [...whole, ...findMembersByWords(name), ...others].slice(0, count);
  const isAnsweredByName = looksLikeName(name) && matches.some(({ rank }) => rank !== Rank.typo);
  return { matches, isFinal: isAnsweredByName || text.length < SHORTEST_WORD_QUERY };
}

/**
 * Adds what types or words find, and loads the files that this takes.
 * @param {string} text
 * @param {NameMatch[]} names
 * @param {number} count
 * @returns {Promise<Match[]>}
 */
async function fullAnswer(text, names, count) {
  if (asksForTypes(text)) {
    await loadAllClasses();
    return findTypes(text, count);
  }
  await loadAllTexts();
  const words = findWords(text, count);
  const roomForNames = count - Math.min(words.length, Math.round(count * SHARE_OF_WORDS));
  /** @param {NameMatch} match */
  const beatsWords = ({ entry, rank }) => {
    const standsLower = words.length > 0 && byStanding(entry, words[0].entry) > 0;
    return rank === Rank.exact || (rank !== Rank.typo && !standsLower);
  };
  const leading = names.filter(beatsWords).slice(0, roomForNames);
  return distinct([...leading, ...words, ...names]).slice(0, count);
}

/**
 * Answers one query after another, and drops an answer that a later query has overtaken.
 * @param {number} count
 * @param {(answer: Answer) => void} show is called for each stage of an answer
 * @returns {(text: string) => Promise<void>}
 */
function answerer(count, show) {
  let latest = 0;
  let hasNames = false;
  return async (text) => {
    const turn = ++latest;
    const isCurrent = () => turn === latest;
    try {
      if (!hasNames) {
        show({ matches: [], state: "pending" });
        await loadNames();
        hasNames = true;
        if (!isCurrent()) return;
      }
      const quick = quickAnswer(text, count);
      show({ matches: distinct(quick.matches), state: quick.isFinal ? "final" : "pending" });
      if (quick.isFinal) return;
      await new Promise((resolve) => setTimeout(resolve, TYPING_PAUSE));
      if (!isCurrent()) return;
      const matches = await fullAnswer(text, quick.matches, count);
      if (isCurrent()) show({ matches, state: "final" });
    } catch {
      if (isCurrent()) show({ matches: [], state: "failed" });
    }
  };
}

/**
 * @param {Answer} answer
 * @returns {string} what to say of an answer that has no results, and else nothing
 */
function remarkOn({ matches, state }) {
  if (matches.length > 0) return "";
  return { pending: "Searching…", final: "Nothing was found.", failed: "The search index did not load." }[state];
}
