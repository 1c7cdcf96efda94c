// The signature and the first sentence of a class or a feature, for results and previews.

const LONGEST_SENTENCE = 200;
/** The abbreviations are those of src/site/summary.rs. */
const END_OF_SENTENCE = /(?<!\b(?:[Ee]\.?g|[Ii]\.?e|[Cc]f|vs|viz|resp|approx|Dr|Prof|Mrs?|Ms|Fig))[.?!](?=\s)/;

/**
 * @param {string} text a comment or a description
 * @returns {string} without the marks that quote names
 */
function firstSentence(text) {
  const end = text.search(END_OF_SENTENCE);
  const sentence = withoutMarks(end < 0 ? text : text.slice(0, end + 1));
  return sentence.length > LONGEST_SENTENCE ? `${sentence.slice(0, LONGEST_SENTENCE)}…` : sentence;
}

/**
 * @param {string} text
 * @returns {string}
 */
function withoutMarks(text) {
  return text.replace(/`([^`']*)[`']/g, "$1").replace(/\$?\{([A-Z]\w*)\}/g, "$1");
}

/**
 * @param {string} name
 * @param {string} signature
 * @returns {string}
 */
function withSignature(name, signature) {
  return signature.startsWith("(") ? `${name} ${signature}` : name + signature;
}

/**
 * A redeclaration that has no comment of its own takes the one that it inherits.
 * @param {FeatureEntry} feature
 * @returns {Promise<FeatureDetails>}
 */
async function featureDetails({ origin, firstName }) {
  const details = await loadDetails(origin.stem);
  const own = details?.features.get(firstName) ?? { signature: "", comment: "" };
  if (own.comment !== "") return own;
  for (const parent of origin.parents) {
    const precursor = flatForm(parent).get(firstName.toLowerCase());
    const comment = precursor && (await featureDetails(precursor)).comment;
    if (comment) return { signature: own.signature, comment };
  }
  return { signature: own.signature, comment: "" };
}

/**
 * The index has a signature only as it is written, and an heir may have other generics and other names for anchors.
 * @param {FeatureEntry} feature
 * @param {string} signature
 * @returns {string} a sentence that names the ancestor, where the signature may read otherwise in the feature's own class
 */
function remarkOnSignature({ origin, owner }, signature) {
  if (origin === owner) return "";
  const generics = /\[(.*)\]/.exec(detailsByStem.get(origin.stem)?.header ?? "")?.[1] ?? "";
  const formals = splitAtTopLevel(generics).map((formal) => namesInType(formal)[0]);
  const namesFormal = namesInType(signature).some((name) => formals.includes(name));
  const namesFeature = /\b(?:assign|like(?!\s+Current\b))\s/i.test(signature);
  if (!namesFormal && !namesFeature) return "";
  return `Signature as in ${origin.name}${namesFormal ? ` [${formals.join(", ")}]` : ""}. `;
}

/**
 * @param {FeatureEntry} feature
 * @returns {Promise<{ signature: string, summary: string }>}
 */
async function describeFeature(feature) {
  const { signature, comment } = await featureDetails(feature);
  return { signature, summary: remarkOnSignature(feature, signature) + firstSentence(comment) };
}

/**
 * @param {PreviewTarget} target
 * @returns {Promise<Preview | undefined>}
 */
async function preview({ stem, anchor }) {
  const details = await loadDetails(stem);
  if (!details) return undefined;
  if (anchor === undefined) return { code: details.header, summary: firstSentence(details.description) };
  for (const [name, { signature, comment }] of details.features) {
    if (featureAnchor(name) === anchor && comment !== "") {
      return { code: withSignature(name, signature), summary: firstSentence(comment) };
    }
  }
  // Only the names tell where an inherited feature, or an inherited comment, is written.
  await loadNames();
  const owner = classesByStem.get(stem);
  const feature = owner && [...flatForm(owner).values()].find(({ name }) => featureAnchor(name) === anchor);
  if (!feature) return undefined;
  const { signature, summary } = await describeFeature(seenFrom(feature, owner));
  return { code: withSignature(feature.name, signature), summary };
}
