// The order of results, and the picking of the first few.

const KIND_ORDER = { class: 0, page: 1, project: 2, guide: 3, feature: 4, section: 5 };

/**
 * Keeps the first `count` of the matches that it is offered, without sorting what may be most of the index.
 * @template {Match} Item
 */
class Best {
  /**
   * @param {number} count
   * @param {(a: Item, b: Item) => number} compare
   */
  constructor(count, compare) {
    this.count = count;
    this.compare = compare;
    /** @type {Item[]} */
    this.matches = [];
  }

  /** @param {Item} match */
  offer(match) {
    const { matches } = this;
    let position = matches.length;
    while (position > 0 && this.compare(match, matches[position - 1]) < 0) position--;
    if (position >= this.count) return;
    matches.splice(position, 0, match);
    if (matches.length > this.count) matches.pop();
  }
}

/**
 * @param {Entry} entry
 * @returns {boolean}
 */
function isHidden(entry) {
  return entry.kind === "feature" && !(entry.flags & (Flag.isExported | Flag.hasEntry));
}

/**
 * @param {Entry} entry
 * @returns {boolean}
 */
function isObsolete(entry) {
  return Boolean(entry.flags & Flag.isObsolete);
}

/**
 * What is exported comes first, and then what is in a library.
 * @param {Entry} a
 * @param {Entry} b
 * @returns {number}
 */
function byStanding(a, b) {
  return Number(isHidden(a)) - Number(isHidden(b)) || (b.flags & Flag.isInLibrary) - (a.flags & Flag.isInLibrary);
}

/**
 * @param {Entry} a
 * @param {Entry} b
 * @returns {number}
 */
function byKind(a, b) {
  return KIND_ORDER[a.kind] - KIND_ORDER[b.kind];
}

/**
 * Settles a tie: the more used comes first, unless it is obsolete.
 * @param {Entry} a
 * @param {Entry} b
 * @returns {number}
 */
function byUse(a, b) {
  return (
    Number(isObsolete(a)) - Number(isObsolete(b)) ||
    b.uses - a.uses ||
    a.name.length - b.name.length ||
    ownersUses(b) - ownersUses(a)
  );
}

/**
 * @param {Entry} entry
 * @returns {number}
 */
function ownersUses(entry) {
  return entry.kind === "feature" ? entry.owner.uses : 0;
}
