"""The tree as SVG, for notebooks."""

import html
import math
import unicodedata

from ._nodes import Nodes

_FONT, _ROW, _MARGIN, _TREE_WIDTH = 13, 22, 16, 480
_LEFT = _MARGIN + 24  # room for the support of a short branch at the root
_WEAK = 0.95
_HALO = ' stroke="#fff" stroke-width="3" stroke-linejoin="round" paint-order="stroke"'


def draw(nodes: Nodes, caption: str, unit: str) -> str:
    """A rectangular phylogram, with support on the branches and a scale bar."""
    children: list[list[int]] = [[] for _ in nodes.name]
    depth = [0.0] * len(children)
    for node in reversed(range(len(children) - 1)):
        children[nodes.parent[node]].insert(0, node)
        length = float(nodes.length[node])
        depth[node] = depth[nodes.parent[node]] + (0 if math.isnan(length) else length)
    deepest = max(depth)
    xs = [_LEFT + (_TREE_WIDTH * d / deepest if deepest else 0) for d in depth]
    ys = [_MARGIN + _ROW * (row + 0.5) for row in _rows(children)]

    lines, texts = [], []
    right = _MARGIN + _width(caption)
    for node, (x, y) in enumerate(zip(xs, ys, strict=True)):
        parent = nodes.parent[node]
        start = f"M{xs[parent]:.1f} {ys[parent]:.1f}V{y:.1f}" if parent >= 0 else f"M{x - 8} {y}"
        lines.append(f"{start}H{x:.1f}")
        if not children[node]:
            name = _visible(nodes.name[node])
            texts.append(_text(x + 5, y + 4.5, name))
            right = max(right, x + 5 + _width(name))
        elif not math.isnan(support := nodes.support[node]):
            # Above a branch that hangs above its parent, and below one that hangs below it.
            beside = y - 4 if parent < 0 or y <= ys[parent] else y + 12
            label = rounded_down(support)
            colour = "#b3261e" if float(label) < _WEAK else "#555"
            style = f' font-size="10" text-anchor="end" fill="{colour}"{_HALO}'
            texts.append(_text(x - 3, beside, label, style))

    foot = max(ys) + 30
    if deepest:
        bar = 10 ** math.floor(math.log10(deepest / 2))
        end = _LEFT + _TREE_WIDTH * bar / deepest
        lines.append(f"M{_LEFT} {foot}H{end:.1f}")
        texts.append(_text(end + 6, foot + 4, f"{bar:g} {unit}", ' font-size="11"'))
    texts.append(_text(_MARGIN, foot + 26, caption, ' font-size="11" fill="#555"'))
    width, height = math.ceil(right + _MARGIN), math.ceil(foot + 26 + _MARGIN)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="{_FONT}" fill="#111">'
        '<rect width="100%" height="100%" fill="#fff"/>'
        f'<path d="{"".join(lines)}" fill="none" stroke="#222" stroke-width="1.3" '
        f'stroke-linecap="square"/>{"".join(texts)}</svg>'
    )


def rounded_down(support: float) -> str:
    """The first two of the Newick's three decimals."""
    return f"{support:.3f}"[:-1]


def _rows(children: list[list[int]]) -> list[float]:
    rows = [0.0] * len(children)
    leaves, stack = 0, [len(children) - 1]
    while stack:
        node = stack.pop()
        stack.extend(reversed(children[node]))
        if not children[node]:
            rows[node], leaves = leaves, leaves + 1
    for node, below in enumerate(children):
        if below:
            rows[node] = (rows[below[0]] + rows[below[-1]]) / 2
    return rows


def _visible(name: str) -> str:
    """Spells out the characters that XML forbids or that a reader could not see."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in name)


def _width(text: str) -> float:
    """A generous guess, since the font is the browser's choice."""
    wide = sum(unicodedata.east_asian_width(c) in "WF" or c in "MWmw@%" for c in text)
    capitals = sum(c.isupper() for c in text)
    return _FONT * (0.62 * len(text) + 0.45 * wide + 0.15 * capitals)


def _text(x: float, y: float, text: str, style: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}"{style}>{html.escape(text)}</text>'
