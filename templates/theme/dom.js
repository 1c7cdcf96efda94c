// What the scripts of the theme share. src/site/assets.rs joins the files of each script.

const FNV_OFFSET = 0x811c9dc5;
const FNV_PRIME = 0x01000193;

const siteRoot = new URL("..", /** @type {HTMLScriptElement} */ (document.currentScript).src);

/** @type {Map<string, Promise<unknown>>} */
const requestedScripts = new Map();

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} attributes
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
function element(tag, attributes, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

/**
 * Loads a script once. One that failed is asked for again.
 * @param {string} path from the site's root
 * @returns {Promise<unknown>}
 */
function loadScript(path) {
  let loading = requestedScripts.get(path);
  if (!loading) {
    loading = new Promise((resolve, reject) => {
      const script = element("script", { src: new URL(path, siteRoot).href });
      script.addEventListener("load", resolve);
      script.addEventListener("error", () => {
        requestedScripts.delete(path);
        reject(new Error(`${path} did not load`));
      });
      document.head.append(script);
    });
    requestedScripts.set(path, loading);
  }
  return loading;
}

/**
 * @param {string} name
 * @returns {string} the same as `push_feature_anchor` in src/links/anchors.rs
 */
function featureAnchor(name) {
  let anchor = "f-";
  for (const byte of new TextEncoder().encode(name)) {
    const character = String.fromCharCode(byte);
    if (/\w/.test(character)) anchor += character.toLowerCase();
    else if (character > " " && character !== '"') anchor += `-${byte.toString(16)}`;
  }
  return anchor;
}

/**
 * @param {string} stem
 * @param {ClassShards} shards
 * @returns {string} the file that `ClassShards` in src/site/search/shards.rs chooses
 */
function shardOf(stem, { files, largeFolders }) {
  const folder = stem.slice(0, stem.lastIndexOf("/") + 1);
  const key = largeFolders.includes(folder) ? stem : folder;
  let hash = FNV_OFFSET;
  for (let index = 0; index < key.length; index++) {
    hash = Math.imul(hash ^ key.charCodeAt(index), FNV_PRIME);
  }
  return files[(hash >>> 0) % files.length];
}
