"""The one figure that is shown. Drawing is most of a move's cost, so recent figures are kept."""

from collections import OrderedDict
from collections.abc import Hashable
from typing import NamedTuple

import render
from calculi.analysis.locate import AtState
from explorer.web.cutting import Cutting
from explorer.web.session import Session
from render.html.figures import Svg, own_views
from render.options import Keywords
from render.picture.geometry import Box

GRAPH, CUTS, TABLE = "graph", "cuts", "table"
_LABELS = {GRAPH: "Implication graph", CUTS: "Conflict"}
_KEPT = 64


class Drawn(NamedTuple):
    svg: Svg
    boxes: dict[str, Box]


_recent: OrderedDict[Hashable, Drawn] = OrderedDict()


class Figures:
    def __init__(self, session: Session) -> None:
        self._session = session
        self.cutting = cutting = Cutting.at_cursor(session)
        state, work = session.trail_state, session.work
        views = own_views(session.derivation) + [GRAPH] * bool(state and state.shows_trail)
        self.tabs = {
            view: _LABELS.get(view, view.replace("-", " ").capitalize())
            for view in [*views, *[CUTS] * bool(cutting), TABLE]
        }
        wanted = (work.tab, CUTS if cutting and cutting.is_due else "", work.view, *self.tabs)
        self.view = next(view for view in wanted if view in self.tabs)

    def figure(self) -> render.Figure:
        """Raises InputError if the view does not fit."""
        derivation = self._session.derivation
        at_cursor = self.view in (GRAPH, CUTS)
        return render.draw(
            AtState(derivation, derivation.state) if at_cursor else derivation, self.view, **self._options()
        )

    def drawn(self) -> Drawn:
        work = self._session.work
        key = work.problem, work.moves[: work.at], self.view, *self._options().items()
        if key not in _recent:
            figure = self.figure()
            _recent[key] = Drawn(Svg.of(figure.to("svg")), figure.boxes)
            if len(_recent) > _KEPT:
                _recent.popitem(last=False)
        _recent.move_to_end(key)
        return _recent[key]

    def _options(self) -> Keywords:
        session = self._session
        if not (self.view == CUTS and self.cutting):
            return {}
        return {
            "step": len(session.derivation),
            "clause": session.derivation.text(self.cutting.conflict.clause),
            "cut": tuple(sorted(session.derivation.names.all_signed(self.cutting.side))),
            "uips": session.work.uips and session.problem.gives_steps,
        }
