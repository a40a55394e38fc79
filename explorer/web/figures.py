"""The one figure that is shown. Drawing is most of a move's cost, so recent figures are kept."""

import shlex
from collections import OrderedDict
from collections.abc import Hashable
from typing import NamedTuple, cast

import render
from calculi.analysis.locate import AtState
from calculi.logic.notations import current
from explorer.web.cutting import Cutting
from explorer.web.session import Session
from render.html.figures import Svg, own_views
from render.options import Keywords
from render.picture.drawing import Drawing
from render.picture.geometry import Box
from render.views import SLIDES

GRAPH, CUTS, TABLE = "graph", "cuts", "table"
_LABELS = {GRAPH: "Implication graph", CUTS: "Conflict"}
_KEPT = 64


class Drawn(NamedTuple):
    svg: Svg
    boxes: dict[str, Box]
    """By literal."""
    nodes: dict[str, Box]
    """By name."""


_recent: OrderedDict[Hashable, Drawn] = OrderedDict()


class Figures:
    def __init__(self, session: Session) -> None:
        self._session = session
        self.cutting = cutting = Cutting.at_cursor(session)
        state, work = session.trail_state, session.work
        views = own_views(session.derivation) + [GRAPH] * bool(state and state.shows_trail)
        self.views = [
            name for name in render.views_of(session.derivation) if name != SLIDES
        ] * session.problem.gives_steps
        """Those that the panel offers."""
        views += [work.view] * (work.view in self.views and work.view not in (*views, TABLE))
        self.tabs = {
            view: _LABELS.get(view, view.replace("-", " ").capitalize())
            for view in [*views, *[CUTS] * bool(cutting), TABLE]
        }
        wanted = (work.tab, CUTS if cutting and cutting.is_due else "", work.view, *self.tabs)
        self.view = next(view for view in wanted if view in self.tabs)

    def figure(self) -> render.Figure:
        """Raises InputError if the view does not fit."""
        derivation = self._session.derivation
        at_cursor = self.view == GRAPH or (self.view == CUTS and self.cutting)
        return render.draw(
            AtState(derivation, derivation.state) if at_cursor else derivation, self.view, **self.options()
        )

    def drawn(self) -> Drawn:
        work = self._session.work
        key = work.problem, work.moves[: work.at], self.view, *self.options().items(), current()
        if key not in _recent:
            figure = self.figure()
            picture = figure.picture
            nodes = (
                {x.name: x.box for x in picture.on_page()[0].nodes} if isinstance(picture, Drawing) else {}
            )
            _recent[key] = Drawn(Svg.of(figure.to("svg")), figure.boxes, nodes)
            if len(_recent) > _KEPT:
                _recent.popitem(last=False)
        _recent.move_to_end(key)
        return _recent[key]

    @property
    def is_cut_by_hand(self) -> bool:
        return bool(self.view == CUTS and self.cutting and "cuts" not in self.options())

    def options(self) -> Keywords:
        session, work = self._session, self._session.work
        found: dict[str, object] = {"theme": work.theme} if work.theme else {}
        if self.view == CUTS and work.cuts and session.problem.gives_steps:
            found["cuts"] = work.cuts
        if self.view == CUTS and self.cutting:
            found |= {
                "step": len(session.derivation),
                "clause": session.derivation.text(self.cutting.conflict.clause),
            }
            if "cuts" not in found:
                found["cut"] = tuple(sorted(session.derivation.names.all_signed(self.cutting.side)))
                found["uips"] = work.uips and session.problem.gives_steps
        return cast(Keywords, found)

    def command(self, file: str) -> str:
        """What draws the same figure from the downloaded derivation."""
        words = ["calculi", "draw", file, "--view", self.view]
        for key, value in self.options().items():
            if key == "uips":
                words += ["--no-uips"] * (not value)
            else:
                words += (
                    [f"--cut={','.join(value)}"] if isinstance(value, tuple) else [f"--{key}", str(value)]
                )
        choices = current().choices()
        pairs = [
            *choices.pop("rules", {}).items(),
            *((k, v) for k, v in choices.items() if k not in ("style", "colours")),
        ]
        notation = ",".join([choices["style"], *(f"{key}={value}" for key, value in pairs)])
        return shlex.join([*words, *["--notation", notation] * (notation != "notes"), "-o", "figure.svg"])
