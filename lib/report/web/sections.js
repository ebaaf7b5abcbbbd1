// The tables and lists.
import { bar } from "./charts.js";
import { aside, html, table } from "./dom.js";
import { countText, realText, SURE, supportText } from "./format.js";
import { cladeName, rootPlaces } from "./tree.js";

export const FEW_TAXA = 25;

export function facts(data, tree) {
  const sure = tree.branches.filter((node) => node.support >= SURE).length;
  const items = [
    ["Taxa", countText(tree.leaves.length)],
    [data.data_kind === "gene_trees" ? "Gene trees" : "Loci", countText(data.loci)],
    data.sites > 0 && ["Sites", countText(data.sites)],
    data.masked_sites > 0 && ["Bases masked", countText(data.masked_sites)],
    ["Method", data.method],
    tree.branches.length && [
      `Branches with support ≥ ${SURE}`,
      `${sure} of ${tree.branches.length}`,
    ],
    data.root_source === "outgroup"
      ? ["Root", "outgroup"]
      : ["Root support", supportText(data.root_support)],
    data.live && ["Settled", data.settled ? "yes" : "not yet"],
  ];
  return items
    .filter(Boolean)
    .map(([name, value]) => html("div", {}, html("dt", {}, name), html("dd", {}, value)));
}

function rootAdvice(data) {
  if (data.root_source === "outgroup")
    return "The tree is rooted on the outgroup. This is where the loci alone would put the root.";
  if (data.root_source === "tree")
    return "The tree is rooted as it was given. This is where the loci alone would put the root.";
  if (data.method === "paper") return "The tree is rooted by the paper's triples.";
  const advice =
    data.root_support >= SURE
      ? ""
      : ` It is uncertain: if you know an outgroup, name it with ${data.outgroup_option}.`;
  return `The root was estimated from the loci, with no outgroup. A clade next to it is only as sure as it is.${advice}`;
}

const EVIDENCE = {
  coalescent: "Lineage sorting",
  clock: "Relaxed clock",
  irreversibility: "Direction of CpG changes",
};

// Where each line of evidence would put the root by itself.
function rootEvidence(data, tree) {
  const rows = data.root_evidence.map((line, i) => {
    const node = tree.nodes[data.root_evidence_nodes[i]];
    const support = data.root_evidence_supports[i];
    return [
      EVIDENCE[line],
      cladeName(tree, node.parent === tree.root ? tree.root.children.at(-1) : node),
      bar(support, supportText(support)),
    ];
  });
  return [
    html("h3", {}, "The evidence"),
    html("p", {}, data.root_reason),
    rows.length > 1 && table(["By itself", "Favours the branch to", "Support"], rows),
  ];
}

function firmClades(data, tree) {
  if (data.root_set_size < 2 || !data.root_firm_nodes.length) return null;
  const names = data.root_firm_nodes.map((id) => cladeName(tree, tree.nodes[id]));
  return html(
    "p",
    {},
    `Wherever in the 95% set the root falls, these clades stand, as do those within them: ${names.join("; ")}.`,
  );
}

export function rootSection(data, tree) {
  const rows = rootPlaces(data, tree).map(({ node, support, drawn, likely }) => [
    cladeName(tree, node),
    bar(support, supportText(support)),
    drawn ? "as drawn" : likely && "in the 95% set",
  ]);
  return [
    aside(rootAdvice(data)),
    rows.length
      ? table(["On the branch to", "Support", ""], rows)
      : aside("The loci favour no place."),
    firmClades(data, tree),
    data.method !== "paper" && rootEvidence(data, tree),
  ];
}

export function taxaSection(data, tree, view) {
  const { taxon_loci: loci, taxon_sites: sites, heights } = data;
  const orders = {
    coverage: (a, b) => loci[a.id] - loci[b.id] || sites[a.id] - sites[b.id],
    height: (a, b) => heights[b.id] - heights[a.id],
    masked: (a, b) => data.taxon_masked_sites[b.id] - data.taxon_masked_sites[a.id],
    tree: (a, b) => a.row - b.row,
    name: (a, b) => a.id - b.id,
  };
  const leaves = [...tree.leaves].sort(orders[view.sort]);
  const highest = Math.max(...heights);
  const decimals = Math.min(8, Math.max(3, 2 - Math.floor(Math.log10(highest || 1))));
  const masked = data.taxon_masked_sites;
  const mostMasked = Math.max(...masked);
  const columns = [
    ["Taxon", (id) => tree.nodes[id].name],
    [`Loci, of ${countText(data.loci)}`, (id) => bar(loci[id] / data.loci, countText(loci[id]))],
    data.sites > 0 && [
      `Sites, of ${countText(data.sites)}`,
      (id) => bar(sites[id] / data.sites, countText(sites[id])),
    ],
    [
      "Height",
      (id) => bar(heights[id] / highest, heights[id]?.toFixed(decimals) ?? realText(null)),
    ],
    mostMasked > 0 && ["Bases masked", (id) => bar(masked[id] / mostMasked, countText(masked[id]))],
  ].filter(Boolean);
  const shown = view.allTaxa ? leaves : leaves.slice(0, FEW_TAXA);
  return table(
    columns.map(([heading]) => heading),
    shown.map(({ id }) => columns.map(([, cell]) => cell(id))),
  );
}

export function runSection(data) {
  const options = data.options.filter(([, value]) => value !== "");
  return [
    data.command && html("pre", {}, data.command),
    table(["Option", "Value"], [["version", data.version], ...options]),
    data.notes.length
      ? [
          html("h3", {}, "Notes"),
          html(
            "ul",
            {},
            data.notes.map((note) => html("li", {}, note)),
          ),
        ]
      : null,
  ];
}
