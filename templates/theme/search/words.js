// Search for words in guides, READMEs, descriptions and header comments.

/** These are left out of a query that has other words. */
const SMALL_WORDS = new Set("a an and are can do does for how i in is it of on or the to what with".split(" "));
/** What a word in a name or heading, and the words in their order, add to the number of times that they occur. */
const Weight = { title: 3, phrase: 4 };
const MOST_COUNTED_OCCURRENCES = 4;
/** A text loses a point each time that its length doubles beyond this. */
const SHORT_TEXT_LENGTH = 200;
const EXCERPT_LENGTH = 160;
const EXCERPT_LEAD = 50;

/**
 * @param {string} word in lower case
 * @returns {string[]} what it may be the plural of
 */
function singularsOf(word) {
  const singulars = [];
  if (/..ies$/.test(word)) singulars.push(`${word.slice(0, -3)}y`);
  if (/(..[sxz]|.[cs]h)es$/.test(word)) singulars.push(word.slice(0, -2));
  if (/..[^s]s$/.test(word)) singulars.push(word.slice(0, -1));
  return singulars;
}

/**
 * @param {string} word in lower case
 * @returns {string[]} the word, its plural, and what it may be the plural of
 */
function wordForms(word) {
  return [word, ...singularsOf(word)].flatMap((singular) => {
    if (/[^aeiou]y$/.test(singular)) return [singular, `${singular.slice(0, -1)}ies`];
    return [singular, /([sxz]|[cs]h)$/.test(singular) ? `${singular}es` : `${singular}s`];
  });
}

/**
 * A word has only letters and digits, so it needs no escaping. An underscore ends one, so `password` finds
 * `ftp_password`.
 * @param {string[]} words
 * @returns {RegExp} for the words one after another
 */
function wordsPattern(words) {
  const sequence = words.map((word) => `(?:${wordForms(word).join("|")})`).join("[^a-z0-9]+");
  return new RegExp(`(?<![a-z0-9])${sequence}(?![a-z0-9])`, "i");
}

/**
 * @param {string} query
 * @returns {WordQuery}
 */
function wordQuery(query) {
  const words = query.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
  const telling = words.filter((word) => !SMALL_WORDS.has(word));
  return {
    words: (telling.length > 0 ? telling : words).map((word) => wordsPattern([word])),
    phrase: words.length > 1 ? wordsPattern(words) : undefined,
  };
}

/**
 * @param {WordQuery} query
 * @param {string} title
 * @param {string} text
 * @returns {number | undefined} nothing unless the two have all the words between them, and the text has one
 */
function relevance({ words, phrase }, title, text) {
  if (!words.some((word) => word.test(text))) return undefined;
  let score = phrase?.test(text) ? Weight.phrase : 0;
  for (const word of words) {
    const isInTitle = word.test(title);
    if (!isInTitle && !word.test(text)) return undefined;
    const occurrences = text.split(word, MOST_COUNTED_OCCURRENCES + 1).length - 1;
    score += occurrences + (isInTitle ? Weight.title : 0);
  }
  return score - Math.floor(Math.log2(Math.max(1, text.length / SHORT_TEXT_LENGTH)));
}

/**
 * @param {WordQuery} query
 * @param {string} text
 * @returns {string} the part of `text` where the words are
 */
function excerpt({ words, phrase }, text) {
  const patterns = phrase ? [phrase, ...words] : words;
  const position = patterns.map((pattern) => text.search(pattern)).find((found) => found >= 0) ?? 0;
  const start = position > EXCERPT_LEAD ? text.lastIndexOf(" ", position - EXCERPT_LEAD) + 1 : 0;
  const end = Math.max(start + EXCERPT_LENGTH, position + EXCERPT_LEAD);
  return `${start > 0 ? "…" : ""}${text.slice(start, end)}${end < text.length ? "…" : ""}`;
}

/**
 * The texts must be loaded.
 * @param {string} queryText
 * @param {number} count
 * @returns {Match[]}
 */
function findWords(queryText, count) {
  const query = wordQuery(queryText);
  /** @type {Best<WordMatch>} */
  const best = new Best(count, (a, b) => {
    return byStanding(a.entry, b.entry) || b.score - a.score || byKind(a.entry, b.entry) || byUse(a.entry, b.entry);
  });
  /**
   * @param {Entry} entry
   * @param {string} text
   */
  function consider(entry, text) {
    const score = text ? relevance(query, entry.name, text) : undefined;
    if (score !== undefined) best.offer({ entry, score, text });
  }
  for (const { entry, text } of passages) consider(entry, text);
  for (const owner of classesByStem.values()) {
    const details = owner.project && detailsByStem.get(owner.stem);
    if (!details) continue;
    consider(owner, details.description);
    for (const feature of owner.features) {
      if (feature.origin === owner) consider(feature, details.features.get(feature.name)?.comment ?? "");
    }
  }
  return best.matches.map(({ entry, text }) => ({ entry, excerpt: excerpt(query, text) }));
}
