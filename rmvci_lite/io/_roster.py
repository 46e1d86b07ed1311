"""Write a roster: one protection set a day, as CSV for a spreadsheet."""

import csv
import os
import re
import secrets
import shutil
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

from rmvci_lite._core.types import Label
from rmvci_lite._strategy_arrays import as_strategy, largest_size, mixture_of
from rmvci_lite.matroids import Matroid, TransversalMatroid
from rmvci_lite.matroids._base import arrays_of_matroid
from rmvci_lite.pipage import random_bases
from rmvci_lite.strategy import Strategy

# Some spreadsheets also start a new cell after a semicolon, a tab or a line end.
FORMULA_START = re.compile(r'(?:^|(?<=[;\t\r\n]))(?=[\s"]*[-+=@－＋＝＠])')
NEGATIVE_NUMBER = re.compile(r"-\d+(\.\d+)?")

Days = list[frozenset[Label]]


def write_roster(
    path: str | os.PathLike[str],
    strategy: Mapping[frozenset[Label], float],
    days: int,
    *,
    seed: int | None,
    teams: TransversalMatroid | None = None,
    leader: Matroid | None = None,
) -> None:
    """Draw one protection set a day, and save the days as the rows of a CSV file.

    Parameters
    ----------
    path
        The file to write. An existing one is replaced only once the new one is whole.
    strategy
        The distribution to draw from, such as ``solve(game).strategy``.
    days
        The number of days. Each is drawn independently of the others.
    seed
        The same seed gives the same roster, to an attacker too. ``None`` gives a
        roster that cannot be replayed, as a real one must be.
    teams
        The matroid of the teams that can reach each vertex. Each of its slots then
        has a column, which says where that team goes.
    leader
        The leader's matroid, such as ``game.leader``. With it, the days are drawn from
        the strategy's marginals by `random_defences`, so that one post tells little
        about the others. This keeps the guarantee of `solve`, but not the optimality
        of a strategy from `solve_exact`.

    Raises
    ------
    ValueError
        If the teams cannot staff some set of the strategy.
    OSError
        If the file cannot be written. An existing file is then left as it was.

    Notes
    -----
    A label that a spreadsheet would run as a formula gets an apostrophe in front.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> strategy = Strategy({frozenset({"Köln", "Ulm"}): 0.5, frozenset({"Kiel"}): 0.5})
    >>> folder = TemporaryDirectory()
    >>> path = Path(folder.name, "roster.csv")
    >>> write_roster(path, strategy, days=3, seed=0)
    >>> print(path.read_text(encoding="utf-8-sig"), end="")
    day,post 1,post 2
    1,Kiel,
    2,Köln,Ulm
    3,Köln,Ulm

    >>> reach = {"Kiel": ["North"], "Köln": ["North", "South"], "Ulm": ["South"]}
    >>> write_roster(path, strategy, 2, seed=0, teams=TransversalMatroid(reach))
    >>> print(path.read_text(encoding="utf-8-sig"), end="")
    day,North,South
    1,Kiel,
    2,Köln,Ulm
    >>> folder.cleanup()
    """
    strategy = as_strategy(strategy)
    if not isinstance(leader, Matroid | None):
        raise TypeError(f"leader= is {leader!r}; give a matroid, such as game.leader.")
    if not isinstance(teams, TransversalMatroid | None):
        raise TypeError(
            f"teams= is a {type(teams).__name__}; give a TransversalMatroid, such as "
            "TransversalMatroid({vertex: [the teams that can reach it]})."
        )
    path = Path(path).expanduser()
    if path.suffix.lower() in (".xlsx", ".xls", ".ods"):
        raise ValueError(f"{path}: a roster is no workbook. End its name in .csv.")

    if leader is None:
        roster = strategy.sample(days, seed=seed)
    else:
        labels, matroid = arrays_of_matroid(leader)
        q = mixture_of(strategy, labels, matroid).marginals()
        roster = list(map(labels.set_of, random_bases(matroid, q, days, seed)))
    # The columns and the cells depend on all the sets, and not on the seed.
    cell = cells(set(strategy.marginals()).union(*roster))
    if teams is None:
        width = largest_size(strategy) if leader is None else matroid.rank
        rows = by_post(roster, cell, width)
    else:
        rows = by_team(roster, cell, strategy, teams)
    with replacing(path) as file:
        csv.writer(file).writerows(rows)


def by_post(roster: Days, cell: dict[Label, str], width: int) -> Iterator[list[object]]:
    """The titles, and then each day's posts in sorted order."""
    yield ["day", *(f"post {i + 1}" for i in range(width))]
    for day, posts in enumerate(roster, 1):
        texts = sorted(map(cell.__getitem__, posts), key=natural)
        yield [day, *texts, *[""] * (width - len(posts))]


def by_team(
    roster: Days, cell: dict[Label, str], strategy: Strategy, teams: TransversalMatroid
) -> Iterator[list[object]]:
    """The titles, and then each day's posts, with each post under its team."""
    try:
        mixture_of(strategy, *arrays_of_matroid(teams))
        team_of = {posts: teams.assign(posts) for posts in dict.fromkeys(roster)}
    except ValueError as error:
        raise ValueError(
            f"The teams cannot staff every day. {error} Solve the game with these "
            "teams as the leader's matroid, and pass that strategy."
        ) from None
    title = cells(teams.slots(), taken="day")
    yield ["day", *title.values()]
    for day, posts in enumerate(roster, 1):
        post_of = {team: cell[v] for v, team in team_of[posts].items()}
        yield [day, *(post_of.get(team, "") for team in title)]


def cells(labels: Iterable[Label], taken: str = "") -> dict[Label, str]:
    """The text of each label. Python's quotes tell "1" from 1, and "" from no post."""
    cell = {label: harmless(str(label)) for label in labels}
    count = Counter(["", taken, *cell.values()])
    return {v: harmless(repr(v)) if count[cell[v]] > 1 else cell[v] for v in cell}


def harmless(text: str) -> str:
    """Put an apostrophe wherever a spreadsheet would start a formula."""
    return text if NEGATIVE_NUMBER.fullmatch(text) else FORMULA_START.sub("'", text)


def natural(text: str) -> tuple[str, str]:
    """A sort key that puts "bus 9" before "bus 10"."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), text), text


@contextmanager
def replacing(path: Path) -> Iterator[TextIO]:
    """Open a draft beside the file, and move it into place if nothing fails."""
    target = path.resolve()  # a link keeps pointing at the roster
    if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
        raise OSError(f"{path}: this is not a writable file. Choose another name.")
    # On Windows, a draft from a private folder would keep that folder's access rights.
    draft = target.with_name(f".roster-{secrets.token_hex(8)}.tmp")
    try:
        # A private roster stays private, from the draft's first byte on.
        draft.touch(0o600 if target.exists() else 0o666, exist_ok=False)
        try:
            # Excel garbles accents unless a byte-order mark says UTF-8.
            with draft.open("w", encoding="utf-8-sig", newline="") as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        mend = "Check the folder, and close the file in other programs"
        raise OSError(error.errno, f"{error.strerror}. {mend}", str(path)) from None
