// The methods paragraph. It must say what docs/method.md says.
import { countText, lociText, supportText } from "./format.js";

// Listed when the paragraph cites them.
const REFERENCES = {
  "Dasarathy et al. 2014":
    "Dasarathy G, Nowak R, Roch S. 2014. Data requirement for phylogenetic inference from multiple loci: a new distance method. arXiv:1404.7055.",
  "Dasarathy et al. 2017":
    "Dasarathy G, Mossel E, Nowak R, Roch S. 2017. Coalescent-based species tree estimation: a stochastic Farris transform. arXiv:1707.04300.",
  "Desper and Gascuel 2002":
    "Desper R, Gascuel O. 2002. Fast and accurate phylogeny reconstruction algorithms based on the minimum-evolution principle. Journal of Computational Biology 9:687–705.",
  "Gascuel 1997":
    "Gascuel O. 1997. BIONJ: an improved version of the NJ algorithm based on a simple model of sequence data. Molecular Biology and Evolution 14:685–695.",
  "Jukes and Cantor 1969":
    "Jukes TH, Cantor CR. 1969. Evolution of protein molecules. In: Munro HN, editor. Mammalian Protein Metabolism. New York: Academic Press. p. 21–132.",
  "Liu and Yu 2011":
    "Liu L, Yu L. 2011. Estimating species trees from unrooted gene trees. Systematic Biology 60:661–667.",
};

const DISTANCES = {
  summary:
    "A tree was built for each locus by BioNJ (Gascuel 1997) and refined by parsimony and, where its sequences differ at over 5% of sites, by likelihood under the F84 model. The distance between two taxa was their mean path length in these trees, as in NJst (Liu and Yu 2011), but with each internal edge weighted by its support in that locus.",
  quantile:
    "Differences among the taxa in distance from the root were estimated, and removed by applying the stochastic Farris transform (Dasarathy et al. 2017) in expectation. The distance between two taxa was a low quantile over loci of their transformed distances, corrected for multiple hits (Jukes and Cantor 1969).",
  metal:
    "The distance between two taxa was the share of sites at which they differ, pooled over all loci as in METAL (Dasarathy et al. 2014), and corrected for multiple hits (Jukes and Cantor 1969).",
};

// Which parts have the published guarantees, and which do not.
const STANDING = {
  summary:
    "The edge weights and the support values are farris's own; the guarantees of Dasarathy et al. (2017), whose method farris also offers, do not apply.",
  quantile:
    "This adapts the three-taxon quantile test of Dasarathy et al. (2017). The adaptation and the support values are farris's own, and are not covered by that paper's guarantees.",
  metal:
    "The support values are farris's own; the guarantees of Dasarathy et al. (2017), whose method farris also offers, do not apply.",
  paper:
    "That paper's guarantees concern one triple; the joining of triples and the support values are farris's own.",
};

function opening(data, options) {
  const aim = options.has("tree") ? "Support for a given species tree" : "The species tree";
  const chosen =
    (options.get("method") ?? "auto") === "auto" ? ", which it chose from the data" : "";
  return `${aim} of ${countText(data.order.length)} taxa was estimated from ${lociText(data.loci)} (${countText(data.sites)} aligned sites) with farris ${data.version}, using its ${data.method} method${chosen}.`;
}

function preparation(data, options) {
  return [
    Number(options.get("window")) > 0 &&
      `Loci were windows of ${countText(options.get("window"))} sites.`,
    options.has("map") && "Individuals were assigned to species beforehand.",
    options.has("until_stable") &&
      data.settled &&
      "Loci were read until the tree met farris's rule for stopping.",
  ];
}

function fromTriples(data, options) {
  const loci =
    data.reservoir_held < data.loci
      ? `a sample of ${lociText(data.reservoir_held)}`
      : "all the loci";
  const algorithms =
    options.get("transform") === "false"
      ? "the quantile test of Dasarathy et al. (2017), without their transform,"
      : "the stochastic Farris transform and the quantile test of Dasarathy et al. (2017),";
  return [
    `Rooted triples of taxa were resolved by ${algorithms} on ${loci}, and a heuristic search sought the tree that fits most of the triples tested.`,
    "The support of a branch is the weighted share of the triples across it that agree with it.",
  ];
}

function fromDistances(data, options) {
  if (data.order.length === 3)
    return "Three taxa have one unrooted tree, so only the root is in question.";
  return [
    DISTANCES[data.method],
    !options.has("tree") &&
      "The species tree was built from these distances by BioNJ (Gascuel 1997) and refined under balanced minimum evolution (Desper and Gascuel 2002).",
    "The support of a branch is the confidence that the distances favour it over the better of its two other resolutions, by Student's t with a jackknife error over blocks of loci.",
    options.has("tree") && "It was lowered where the best tree contradicts the branch.",
  ];
}

function rooting(data) {
  const support = supportText(data.root_support);
  if (data.root_source === "outgroup") {
    return data.root_support === 1
      ? "The tree was rooted on the outgroup."
      : "The outgroup was not a clade, so the tree was rooted on the branch that comes nearest to it.";
  }
  if (data.method === "paper") return `The triples also gave the root (support ${support}).`;
  const place = data.root_source === "tree" ? "The given root was assessed" : "The root was placed";
  return `${place} without an outgroup or a molecular clock, by farris's own rules on the lengths of branches and how they vary together over loci; its support, a score calibrated on simulations, was ${support}.`;
}

export function methods(data) {
  const options = new Map(data.options);
  const sentences = [
    opening(data, options),
    preparation(data, options),
    data.method === "paper" ? fromTriples(data, options) : fromDistances(data, options),
    (data.order.length > 3 || data.method === "paper") && STANDING[data.method],
    "Branch lengths, in substitutions per site between sequences, were fitted to pooled distances corrected for multiple hits (Jukes and Cantor 1969).",
    rooting(data),
  ];
  const paragraph = sentences.flat().filter(Boolean).join(" ");
  const cited = paragraph.replace(/ \((\d{4})\)/g, " $1");
  const references = Object.keys(REFERENCES)
    .filter((key) => cited.includes(key))
    .map((key) => REFERENCES[key]);
  return { paragraph, references };
}
