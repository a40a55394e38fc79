"""Abstract DPLL, under the name by which other packages import its state and rules."""

from calculi.systems.trail.abstract_dpll import *  # noqa: F403
