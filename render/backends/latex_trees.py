"""A drawing that is a tree, for the packages that place trees themselves."""

from collections.abc import Iterator

from calculi.logic.errors import InputError
from render.backends.latex_text import latex
from render.picture.drawing import Drawing, Edge, Node
from render.picture.text import Text, unwrapped

_INFERENCES = "Unary", "Binary", "Trinary", "Quaternary", "Quinary"


class _Tree:
    def __init__(self, drawing: Drawing, package: str) -> None:
        self.nodes = {node.name: node for node in drawing.nodes}
        pairs = [(edge.tail, edge.head, edge) for edge in drawing.edges if not edge.backward]
        # Where edges run together, as from parents to a resolvent, the last node is the root.
        self.is_converging = len({head for _, head, _ in pairs}) < len(pairs)
        pairs = [(head, tail, edge) for tail, head, edge in pairs] if self.is_converging else pairs
        self.above = {child: edge for _, child, edge in pairs}
        roots = self.nodes.keys() - self.above.keys()
        if len(roots) != 1 or len(self.above) < len(pairs):
            raise InputError(
                f"{package} sets trees, and this figure is none; leave out the package to get TikZ"
            )
        (self.root,) = roots
        self.children: dict[str, list[str]] = {name: [] for name in self.nodes}
        for parent, child, _ in sorted(pairs, key=lambda pair: self.nodes[pair[1]].box.centre.x):
            self.children[parent].append(child)
        self.beside = {name: [each for each in drawing.labels if each.of == name] for name in self.nodes}

    def walk(self) -> Iterator[tuple[Node, int, bool]]:
        """Each node with its depth, once on the way down and once on the way up."""
        stack = [(self.root, 0, True)]
        while stack:
            name, depth, is_down = stack.pop()
            yield self.nodes[name], depth, is_down
            if is_down:
                stack += [
                    (name, depth, False),
                    *((each, depth + 1, True) for each in reversed(self.children[name])),
                ]


def _flat(text: Text) -> str:
    return latex(unwrapped(text), ", ")


def forest(drawing: Drawing) -> Iterator[str]:
    tree = _Tree(drawing, "forest")
    grow = "north" if tree.is_converging or drawing.direction == "up" else "south"
    # Forest leaves no room for what stands beside a node.
    beside = max((sum(each.box.width for each in labels) for labels in tree.beside.values()), default=0)
    gap = max(3, round(beside / 10 + 2))
    yield r"\begin{forest}"
    yield f"  for tree={{grow{chr(39) * (grow == 'north')}={grow}, s sep={gap}em, rounded corners=3pt}}"
    for node, depth, is_down in tree.walk():
        indent = "  " * min(depth + 1, 30)
        if is_down:
            options = ", ".join(
                _forest_options(tree, node, tree.above.get(node.name), drawing.direction == "up")
            )
            yield f"{indent}[{{{latex(node.text)}}}, {options}" + "]" * (not tree.children[node.name])
        elif tree.children[node.name]:
            yield f"{indent}]"
    for edge in (each for each in drawing.edges if each.backward):
        label = f" node[sat jumplabel, left] {{{_flat(edge.label.text)}}}" if edge.label else ""
        way = f"({edge.tail}.west) to[out=160, in=180]{label} ({edge.head}.west)"
        yield rf"  \draw[sat {edge.style}, sat arrow] {way};"
    yield r"\end{forest}%"


def _forest_options(tree: _Tree, node: Node, edge: Edge | None, is_proof: bool) -> Iterator[str]:
    yield from (f"name={node.name}", f"sat {node.style}")
    if r"\\" in latex(node.text):
        yield "align=center"
    for label in tree.beside[node.name]:
        side = "left" if label.box.left < node.box.left else "right"
        yield f"label={{[sat {label.style}]{side}:{{{latex(label.text)}}}}}"
    if edge and not (edge.path or is_proof):
        yield "no edge, before computing xy={l=1.6em}"
    if edge and edge.label:
        side = "left" if node.box.centre.x < tree.nodes[edge.tail].box.centre.x - 1 else "right"
        yield f"edge label={{node[midway, {side}, sat label] {{{_flat(edge.label.text)}}}}}"


def bussproofs(drawing: Drawing) -> Iterator[str]:
    tree = _Tree(drawing, "bussproofs")
    if not tree.is_converging and drawing.direction != "up":
        yield r"\rootAtTop"
    for node, _, is_down in tree.walk():
        children, text = tree.children[node.name], _flat(node.text)
        if is_down:
            continue
        if len(children) > len(_INFERENCES):
            raise InputError(f"bussproofs takes at most {len(_INFERENCES)} premises; use forest")
        edges = [tree.above[each] for each in children]
        names = dict.fromkeys(_flat(edge.label.text) for edge in edges if edge.label)
        if names:
            yield rf"\RightLabel{{\footnotesize {', '.join(names)}}}"
        elif edges and not any(edge.path for edge in edges):
            yield r"\noLine"
        yield rf"\{_INFERENCES[len(children) - 1]}InfC{{{text}}}" if children else rf"\AxiomC{{{text}}}"
    yield r"\DisplayProof"
