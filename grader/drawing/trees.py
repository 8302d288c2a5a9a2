"""Draws trees. It needs no Graphviz, so it is quick enough to follow a student's typing."""

from html import escape

from grader.drawing.labels import drawable
from grader.engine.grammars.trees import Tree

_CHARACTER, _GAP, _LEVEL, _MARGIN = 9.6, 18, 52, 20


def draw_tree(tree: Tree) -> str:
    """Each subtree gets a strip as wide as it needs, with its root above the middle of its children."""
    nodes, parents, depths = [tree], [0], [0]
    children: list[range] = []
    for number, node in enumerate(nodes):
        below = (Tree("ε"),) if node.children == () else node.children or ()
        children.append(range(len(nodes), len(nodes) + len(below)))
        nodes += below
        parents += [number] * len(below)
        depths += [depths[number] + 1] * len(below)

    widths = [len(node.symbol) * _CHARACTER + _GAP for node in nodes]
    for number in reversed(range(len(nodes))):
        widths[number] = max(widths[number], sum(widths[child] for child in children[number]))
    lefts = [float(_MARGIN)] * len(nodes)
    for number in range(len(nodes)):
        left = lefts[number] + (widths[number] - sum(widths[child] for child in children[number])) / 2
        for child in children[number]:
            lefts[child], left = left, left + widths[child]
    xs = [left + width / 2 for left, width in zip(lefts, widths, strict=True)]
    for number in reversed(range(len(nodes))):
        if own := children[number]:
            xs[number] = (xs[own[0]] + xs[own[-1]]) / 2
    ys = [_MARGIN + depth * _LEVEL for depth in depths]

    branches = "".join(
        f"M{xs[parent]:.1f} {ys[parent] + 11}L{xs[child]:.1f} {ys[child] - 12}"
        for child, parent in enumerate(parents)
        if child
    )
    leaf = ' fill="#245ba6" font-weight="bold"'
    labels = "".join(
        f'<text x="{x:.1f}" y="{y + 5}"{"" if own else leaf}>{escape(drawable(node.symbol))}</text>'
        for node, x, y, own in zip(nodes, xs, ys, children, strict=True)
    )
    width, height = round(widths[0]) + 2 * _MARGIN, max(ys) + _MARGIN
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" '
        'font-family="Menlo, Consolas, DejaVu Sans Mono, monospace" font-size="16" text-anchor="middle" fill="#1c2430">'
        f'<path d="{branches}" stroke="#7b8696" fill="none"/>{labels}</svg>'
    )
