// What the files of the index, and site.js, call.

Object.assign(globalThis, {
  /** @type {typeof elSearch} */
  elSearch: { addNames, addClasses, addTexts, startBox, startPage, preview },
});
