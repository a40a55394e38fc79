"""The resolution graph: each resolvent under its two parents, with its pivot beside it."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from typing import NamedTuple, TypeAlias

from calculi.kernel.tree import Visit
from calculi.logic.clauses import Clause, Literal, clashing_atom
from calculi.logic.errors import InputError
from calculi.logic.phrase import Phrase, counted
from calculi.logic.resolution import resolvent
from calculi.systems.clauses.davis_putnam import Remainder
from calculi.systems.clauses.refutation import LEARNED
from calculi.systems.clauses.resolution import Parents, Resolvents
from render.layout.captions import captioned, headed, narrated
from render.layout.sketch import Part, Sketch, Wire, placed
from render.picture.drawing import Drawing
from render.picture.frames import Frames
from render.picture.text import plain, words
from render.views.context import Context

_LIMIT, _BUDGET = 40, 20
"""Of more resolvents than the limit, about as many are kept as a slide can hold."""
_MOST_IN_A_ROW = 10

_Key: TypeAlias = frozenset[Literal]
_EMPTY: _Key = frozenset()


class _Derived(NamedTuple):
    clause: Clause
    parents: Parents
    step: int
    is_learned: bool = False

    @property
    def keys(self) -> list[_Key]:
        return [frozenset(self.parents.first), frozenset(self.parents.second)]


def view(context: Context) -> Drawing:
    given = {frozenset(clause): clause for clause in context.derivation.formula.clauses}
    steps, limit, ruler = _steps(context), context.options.limit, context.ruler
    derived = _derived(context, given, steps)
    shown = {key: each for key, each in derived.items() if each.step in steps}
    needed = _refutation(shown) if _EMPTY in shown else list(shown)
    notes = [context.selection()]
    if len(shown) > (limit or _LIMIT):
        kept = needed if len(needed) <= (limit or _LIMIT) else needed[: limit or _BUDGET]
        left_out = counted(len(shown) - len(kept), "resolvent")
        notes.append(f"Left out: {left_out}.")
        context.warnings.append(f"the graph leaves out {left_out}; choose steps, or raise the limit")
        shown = {key: each for key, each in shown.items() if key in kept}
    used = dict.fromkeys(key for each in shown.values() for key in each.keys)
    unused = [key for key in given if key not in used]
    if len(given) > _MOST_IN_A_ROW and unused:
        spared = [_EMPTY] * (_EMPTY in given) if shown else sorted(unused, key=len)[:_MOST_IN_A_ROW]
        notes.append(f"Left out: {counted(len(unused) - len(spared), 'given clause')} with no edge.")
        given = {key: clause for key, clause in given.items() if key in used or key in spared}
    earlier = {key: derived[key].clause for key in used if key not in given and key not in shown}
    idle = shown.keys() - needed
    notes += ["A dashed clause is a resolvent whose parents are not shown."] * bool(earlier)
    notes += ["Grey resolvents do not lead to the empty clause."] * bool(idle)
    notes += ["A clause in a heavy frame was learned."] * any(
        key and each.is_learned for key, each in shown.items()
    )
    notes += ["There is no clause."] * (not given and not shown)

    frames = context.frames = {
        step: frame for frame, step in enumerate(sorted({each.step for each in shown.values()}), 2)
    }
    names = {key: f"c{index}" for index, key in enumerate([*given, *earlier, *shown], 1)}
    sketch = Sketch(ranks=[[names[key] for key in given]] if len(given) <= _MOST_IN_A_ROW else [])
    for key, clause in (given | earlier).items():
        style = "open" if key in earlier else "given" if clause else "conflict"
        sketch.parts[names[key]] = Part(context.text.shortened(clause), style)
    for key, each in shown.items():
        style, since = "faint" if key in idle else "state" if key else "conflict", Frames(frames[each.step])
        style = "learned" if each.is_learned and style == "state" else style
        pivot = context.text(Phrase("on {}", abs(each.parents.pivot)))
        sketch.parts[names[key]] = Part(context.text.shortened(each.clause), style, tag=pivot, frames=since)
        style = "faintedge" if key in idle else "edge"
        sketch.wires += (Wire(names[parent], names[key], style, frames=since) for parent in each.keys)
    drawing = placed(sketch, ruler, context.options.engine)
    if context.options.why and context.options.stepwise:
        drawing = narrated(drawing, ruler, context.narration(), "formula")
    elif context.options.why:
        context.warnings.append("a graph says why a step applies only in step-by-step mode")
    note = " ".join(filter(None, notes))
    spoken = (
        plain(context.text(Phrase("{} from {} and {}.", c, *parents[:2])))
        for c, parents, *_ in shown.values()
    )
    drawing = headed(captioned(drawing, ruler, words(note)), ruler, context.title)
    return replace(drawing, alt=context.alt("Resolution graph", note, *spoken))


def _steps(context: Context) -> range:
    steps, step = context.steps(), context.options.step
    if step is None:
        return steps
    if step > len(context.derivation):
        raise InputError(f"there is no step {step}: the derivation has {len(context.derivation)}")
    return range(steps.start, min(steps.stop, step + 1))


def _derived(context: Context, given: dict[_Key, Clause], steps: range) -> dict[_Key, _Derived]:
    """The first way to each new clause, up to the last of these steps."""
    found: dict[_Key, _Derived] = {}
    for number, visit in context.numbered(steps):
        for parents in _resolved(visit):
            clause = resolvent(*parents)
            if (key := frozenset(clause)) not in given:
                is_learned = context.derivation.text(visit.note or "").startswith(LEARNED)
                found.setdefault(key, _Derived(clause, parents, number, is_learned))
    return found


def _resolved(visit: Visit) -> Iterator[Parents]:
    """The pairs whose resolvents the step adds, or the latest step before it that added any."""
    state = visit.state
    if isinstance(state, Resolvents) and state.parents:
        yield next(reversed(state.parents.values()))
    elif isinstance(state, Remainder) and state.eliminations:
        atom, positive, negative = state.eliminations[-1]
        pairs = (Parents(first, second, atom) for first, second in product(positive, negative))
        yield from (parents for parents in pairs if not clashing_atom(resolvent(*parents)))


def _refutation(derived: dict[_Key, _Derived]) -> list[_Key]:
    """The empty clause and the resolvents that lead to it, the nearest first."""
    order, seen = [_EMPTY], {_EMPTY}
    for key in order:
        parents = [parent for parent in derived[key].keys if parent in derived and parent not in seen]
        seen.update(parents)
        order += parents
    return order
