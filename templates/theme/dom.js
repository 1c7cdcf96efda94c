// What the scripts of the theme share. src/site/assets.rs joins the files of each script.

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
