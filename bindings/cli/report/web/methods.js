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
    "A tree was built for each locus by BioNJ (Gascuel 1997) and refined by parsimony. The distance between two taxa was their mean path length in these trees, as in NJst (Liu and Yu 2011), with each internal edge weighted by its parsimony support.",
  quantile:
    "Each taxon's distance from the root was estimated, and the differences were removed by a deterministic form of the stochastic Farris transform (Dasarathy et al. 2017). The distance between two taxa was a low quantile over loci of their transformed distances, corrected for multiple hits (Jukes and Cantor 1969). This adapts the three-taxon quantile test of Dasarathy et al. (2017), whose guarantees have not been proved for the adaptation.",
  metal:
    "The distance between two taxa was the share of sites at which they differ, pooled over all loci and corrected for multiple hits (Jukes and Cantor 1969), as in METAL (Dasarathy et al. 2014).",
};

function opening(data) {
  const aim = data.given_tree ? "Support for a given species tree" : "The species tree";
  return `${aim} of ${countText(data.order.length)} taxa was estimated from ${lociText(data.loci)} (${countText(data.sites)} aligned sites) with farris ${data.version}, using its ${data.method} method.`;
}

function paperMethod(data, options) {
  const sample =
    data.reservoir_held < data.loci
      ? `a sample of ${lociText(data.reservoir_held)}`
      : "all the loci";
  const algorithms =
    options.get("transform") === "false"
      ? "the quantile test of Dasarathy et al. (2017), without their transform,"
      : "the stochastic Farris transform and the quantile test of Dasarathy et al. (2017)";
  return `Triples of taxa were resolved by ${algorithms} on ${sample}; the way that they are joined into one tree is farris's own.`;
}

function rooting(data) {
  if (data.root_source === "outgroup") return "The tree was rooted on the outgroup.";
  const place = data.root_source === "tree" ? "The given root was assessed" : "The root was placed";
  return `${place} without an outgroup or a molecular clock, from how the distances within triples of taxa vary together over loci; its support (${supportText(data.root_support)}) is the share of resamples of the loci that chose it.`;
}

export function methods(data) {
  const options = new Map(data.options);
  const sentences = [
    opening({ ...data, given_tree: options.has("tree") }),
    data.method === "paper" ? paperMethod(data, options) : DISTANCES[data.method],
    data.method !== "paper" &&
      !options.has("tree") &&
      "The species tree was built from these distances by BioNJ (Gascuel 1997).",
    "Branch lengths, in substitutions per site, were fitted to the pooled distances.",
    "The support of a branch compares its resolution with the two others, by resampling loci.",
    rooting(data),
  ];
  const paragraph = sentences.filter(Boolean).join(" ");
  const cited = paragraph.replace(/ \((\d{4})\)/g, " $1");
  const references = Object.keys(REFERENCES)
    .filter((key) => cited.includes(key))
    .map((key) => REFERENCES[key]);
  return { paragraph, references };
}
