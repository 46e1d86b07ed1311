"""One call of `read_network`: its options, and its errors and warnings."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from rmvci_lite._core.display import abridged

# The mends that several modules offer.
EXPORT_AGAIN = "Export or download the network again"
SAVE_AS = "Save the network in another format"
FORMATS = (
    "The formats that are read are edge tables (CSV, TSV or whitespace), networkx "
    "edge lists, GraphML, GML and Matrix Market"
)
OTHER_READERS = {
    "an Excel workbook": "networkx.from_pandas_edgelist(pandas.read_excel({!r}), "
    "source='source', target='target', edge_attr=True), with your columns' names",
    "'gexf' XML": "networkx.read_gexf({!r})",
    "JSON": "networkx.node_link_graph(json.load(open({!r}, 'rb')), edges='edges'), "
    "with edges='links' if the file uses that word",
    "Pajek": "networkx.read_pajek({!r})",
    "a networkx adjacency list": "networkx.read_adjlist({!r})",
}


@dataclass(frozen=True)
class Options:
    """The keyword arguments of `read_network`. None leaves a choice to the reader."""

    weight: str | Literal[False] | None = None
    ends: Sequence[str] | None = None
    header: bool | None = None
    repeats: str | None = None
    encoding: str | None = None

    def __post_init__(self) -> None:
        if not (isinstance(self.weight, str | None) or self.weight is False):
            raise TypeError(
                f"weight= is {self.weight!r}; give the name of a column, or False to "
                "let every edge weigh 1."
            )
        match self.ends:
            case [str(u), str(v)] if u == v:
                raise ValueError(
                    f"ends= names {u!r} twice; give two different columns."
                )
            case None | [str(), str()]:
                pass
            case _:
                raise TypeError(
                    f"ends= is {self.ends!r}; give the names of two columns, such as "
                    "('from', 'to'), or ('column 1', 'column 2') if there is no header."
                )
        if not isinstance(self.header, bool | None):
            raise TypeError(f"header= is {self.header!r}; give True or False.")
        if self.repeats not in (None, "add", "max"):
            raise ValueError(f"repeats= is {self.repeats!r}; give 'add' or 'max'.")
        if not isinstance(self.encoding, str | None):
            raise TypeError(
                f"encoding= is {self.encoding!r}; give a name such as 'cp1252'."
            )


@dataclass(frozen=True)
class Report:
    """What there is to say about a file: each time the place, cause and mend."""

    path: str
    options: Options
    warnings: list[str] = field(default_factory=list)

    def error(self, cause: str, mend: str, line: int | None = None) -> ValueError:
        place = self.path if line is None else f"{self.path}, line {line}"
        return ValueError(f"{place}: {cause}. {mend}.")

    def not_read(self, form: str, mend: str, line: int | None = None) -> ValueError:
        """The error for another format, with the code that reads it, if any."""
        if form in OTHER_READERS:
            mend += f". Or give Game the graph {OTHER_READERS[form].format(self.path)}"
        cause = f"this is {form}, which is not read"
        return self.error(cause, f"{mend}. {FORMATS}", line)

    def warn(self, cause: str, mend: str, line: int | None = None) -> None:
        """Keep a warning, to be issued only if the whole file proves readable."""
        self.warnings.append(str(self.error(cause, mend, line)))

    def call(self, **changes: object) -> str:
        """The caller's own call with some options changed, ready to be pasted."""
        options = vars(self.options) | changes
        given = [f"{k}={value!r}" for k, value in options.items() if value is not None]
        return f"read_network({', '.join([repr(self.path), *given])})"

    def has_suffix(self, suffix: str) -> bool:
        return bool(re.search(rf"\.{suffix}(\.(gz|bz2|xz))?$", self.path.lower()))


def quoted(*texts: str) -> str:
    """Quote pieces of a file for a message, cut short if long or many."""
    return abridged([repr(t if len(t) <= 40 else t[:40] + "…") for t in texts])
