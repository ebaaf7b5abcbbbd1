// What the page lays over the figure and the download leaves out: the branch that is chosen.
import { svg } from "./dom.js";
import { groupRuns } from "./evidence.js";
import { COLOURS, GROUP_COLOURS, GROUP_NAMES, supportText } from "./format.js";
import { NAME_GAP } from "./layout.js";
import { cladeName } from "./tree.js";

function drawGroups({ shape, nameWidth }, runs) {
  const out = shape.span + NAME_GAP + nameWidth + 8;
  return runs.map(({ group, first, last }) => {
    const [x, y] = shape.point(out + 10, (first + last) / 2);
    const d = shape.across(out, first - 0.4, last + 0.4);
    return [
      svg("path", { d, fill: "none", stroke: GROUP_COLOURS[group], "stroke-width": 4 }),
      svg(
        "text",
        { x, y: y + 4, "font-size": 11, "font-weight": "bold", "text-anchor": "middle" },
        GROUP_NAMES[group],
      ),
    ];
  });
}

export function drawOverlay(plan, evidence, chosen, choose) {
  const { tree, shape, out, start, along } = plan;
  const targets = tree.tested.map((node) =>
    svg(
      "path",
      {
        class: (node.twin ?? node) === chosen ? "target chosen" : "target",
        d: along(start(node), out(node), node.row),
        click: () => choose(node.twin ?? node),
      },
      svg("title", {}, `${cladeName(tree, node)}: support ${supportText(node.support)}`),
    ),
  );
  const pen = {
    stroke: COLOURS.accent,
    "stroke-width": Math.min(12, shape.step),
    "stroke-linecap": "round",
  };
  return svg(
    "g",
    { class: "overlay" },
    svg("g", pen, targets),
    evidence && drawGroups(plan, groupRuns(tree, evidence)),
  );
}
