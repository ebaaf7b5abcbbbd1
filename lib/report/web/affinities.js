// Pairs of lineages that are together in more loci than lineage sorting explains.
import { aside, svg, table } from "./dom.js";
import { COLOURS, percentText, realText } from "./format.js";
import { pathTo } from "./layout.js";
import { cladeName } from "./tree.js";

// More curves than this would hide the tree. The table has them all.
const MOST_DRAWN = 5;

// The smallest clade that holds these taxa.
function lineageOf(tree, taxa) {
  const rows = taxa.map((id) => tree.nodes[id].row);
  const [first, last] = [Math.min(...rows), Math.max(...rows)];
  let node = tree.nodes[taxa[0]];
  while (node.first > first || node.last < last) node = node.parent;
  return node;
}

export function affinityMark(d) {
  const pen = { stroke: COLOURS.affinity, "stroke-width": 1.6, "stroke-dasharray": "4 2.5" };
  return svg("path", { d, fill: "none", ...pen });
}

// A curve between the middles of the two lineages' branches, which bows towards the root.
export function drawAffinities({ tree, shape, size, out, start, taken }, affinities) {
  const curves = affinities.slice(0, MOST_DRAWN).map(({ a, b }) => {
    const ends = [a, b].map((taxa) => lineageOf(tree, taxa));
    const outs = ends.map((node) => (start(node) + out(node)) / 2);
    const points = ends.map((node, i) => shape.point(outs[i], node.row));
    const bow = Math.min(70, 0.4 * shape.step * Math.abs(ends[0].row - ends[1].row));
    const middle = (ends[0].row + ends[1].row) / 2;
    const bend = shape.point(shape.round ? 0 : Math.max(0, (outs[0] + outs[1]) / 2 - bow), middle);
    const [from, to] = points;
    taken.markCurve((t) =>
      [0, 1].map((i) => (1 - t) ** 2 * from[i] + 2 * t * (1 - t) * bend[i] + t ** 2 * to[i]),
    );
    return svg(
      "g",
      {},
      svg("title", {}, ends.map((node) => cladeName(tree, node)).join(" and ")),
      affinityMark(pathTo("M", from) + pathTo("Q", bend) + pathTo(" ", to)),
      points.map(([cx, cy]) => svg("circle", { cx, cy, r: 0.2 * size, fill: COLOURS.affinity })),
    );
  });
  return svg("g", { class: "affinities" }, curves);
}

export function affinitySection(data, tree) {
  const rows = data.affinities.map(({ a, b, p, excess }) => [
    ...[a, b].map((taxa) => cladeName(tree, lineageOf(tree, taxa))),
    percentText(excess),
    p < 1e-9 ? "under 1e-9" : realText(p, 2),
  ]);
  return [
    aside(
      "These lineages are together in more gene trees than incomplete lineage sorting explains. ",
      "Gene flow, contamination and long-branch attraction can each do this, and the test cannot tell them apart. ",
      "The p value allows for the number of pairs that could have been tested.",
    ),
    table(["Lineage", "Together with", "Excess of loci", "p"], rows),
  ];
}
