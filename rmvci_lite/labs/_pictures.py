"""Pictures of mistakes. Each imports the drawing code only when it is drawn."""

import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import networkx as nx
import numpy as np

from rmvci_lite.labs._small import Numbers, Set, StrategyDict, expected_payoff, total
from rmvci_lite.labs._words import number


@dataclass(frozen=True)
class Sketch:
    """The arguments of `figure`. Nothing is drawn until a notebook shows it."""

    draw: Callable[..., None]
    alt: str
    panels: int = 1

    def show(self) -> None:
        """Draw the picture if this is a notebook that has the drawing libraries."""
        ipython = sys.modules.get("IPython")
        if not ipython or not hasattr(ipython.get_ipython(), "kernel"):
            return
        try:
            from IPython.display import display

            from rmvci_lite.figures import figure
        except ImportError:
            return
        display(figure(self.draw, alt=self.alt, panels=self.panels, height=2.8))


def attacks(graph: nx.Graph, strategy: StrategyDict, *shown: Set) -> Sketch:
    """A best attack on the strategy, after the reader's own attack if there is one."""
    names = ["Your attack", "A best attack"][-len(shown) :]
    titled = {
        f"{name} gains {number(expected_payoff(graph, strategy, attack))}": attack
        for name, attack in zip(names, shown, strict=True)
    }

    def draw(*axes: Any) -> None:
        from rmvci_lite.figures import draw_network

        placed = graph.copy()
        nx.set_node_attributes(placed, nx.circular_layout(graph), "pos")
        whole = sum(strategy.values())
        exact = {S: p / whole for S, p in strategy.items()}
        for ax, (title, attack) in zip(axes, titled.items(), strict=True):
            draw_network(ax, placed, protected=exact, attacked=attack)
            ax.set_title(title)

    return Sketch(draw, f"The network. {'. '.join(titled)}.", len(titled))


def bars(label: str, named: Mapping[str, tuple[Numbers, Set]]) -> Sketch:
    """One panel for each row of numbers, with a chosen set filled, and its total."""
    titled = {f"{name} {number(total(*row))}": row for name, row in named.items()}

    def draw(*axes: Any) -> None:
        from rmvci_lite.figures import FOLLOWER, NEUTRAL

        for ax, (title, (heights, chosen)) in zip(axes, titled.items(), strict=True):
            fills = [FOLLOWER if v in chosen else "white" for v in heights]
            ax.bar(list(heights), heights.values(), 0.6, color=fills, ec=NEUTRAL)
            ax.axhline(0, color=NEUTRAL, lw=0.8)
            ax.set(title=title, ylabel=label, xlabel="the chosen bars are filled")
            ax.set_xlim(-1, len(heights))
        axes[-1].sharey(axes[0])
        axes[0].autoscale(axis="y")

    return Sketch(draw, f"Bars of {label}. {'. '.join(titled)}.", len(titled))


def level(degrees: Numbers, height: float, title: str) -> Sketch:
    """The degrees, cut off at a level, with the chance of a guard that each needs."""

    def draw(ax: Any) -> None:
        from rmvci_lite.figures import FOLLOWER, LEADER, NEUTRAL

        names = list(degrees)
        columns = ax.bar(names, degrees.values(), 0.6, color="white", ec=LEADER)
        ax.bar(names, [min(d, height) for d in degrees.values()], 0.6, color=NEUTRAL)
        needs = [1 - height / d if d > height else 0 for d in degrees.values()]
        ax.bar_label(columns, [f"q = {q:.2g}" for q in needs], color=LEADER, padding=2)
        ax.axhline(height, color=FOLLOWER, ls="--", lw=1.5)
        ax.set(title=title, ylabel="degree", xlabel="the dashed line is your level")
        ax.set_xlim(-0.7, len(names) - 0.3)
        ax.set_ylim(0, 1.2 * max(height, *degrees.values(), 1))

    return Sketch(draw, f"The degrees as bars, cut off at your level. {title}.")


def move(
    value: Callable[[float], float], ends: Sequence[float], yours: float, label: str
) -> Sketch:
    """F along a move, with the start, the two ends and the reader's point."""

    def draw(ax: Any) -> None:
        from rmvci_lite.figures import ACCENT, FOLLOWER, NEUTRAL

        lengths = np.linspace(min(ends), max(ends), 50)
        ax.plot(lengths, [value(s) for s in lengths], color=NEUTRAL)
        ax.plot(ends, [value(s) for s in ends], "s", color=ACCENT, label="the ends")
        ax.plot(0, value(0), "o", color="black", ms=4, label="the start")
        ring = {"ms": 13, "mfc": "none", "mew": 2}
        ax.plot(yours, value(yours), "o", color=FOLLOWER, label="yours", **ring)
        ax.set(xlabel=label, ylabel="F")
        ax.margins(0.1, 0.15)
        ax.legend(
            loc="lower center", bbox_to_anchor=(0.45, 1), ncols=3, handletextpad=0.2
        )

    return Sketch(draw, "F along the move, with its two ends and your point.")
