"""Read GraphML with the standard library's XML parser.

``networkx.read_graphml`` would skip nested graphs and default weights, and it
cannot name the line of a bad value.
"""

from xml.parsers import expat

from rmvci_lite.io._limits import MAX_ATTRIBUTES, MAX_DEPTH
from rmvci_lite.io._listing import Listing, Report, quoted
from rmvci_lite.io._records import Attributes, EdgeRecord, list_records
from rmvci_lite.io._text import FORMATS


def read_graphml(text: str, report: Report) -> Listing:
    """List the edges of a GraphML document."""
    document = Document(report)
    body = text.lstrip()  # XML allows nothing before its declaration
    document.skipped = text.count("\n", 0, len(text) - len(body))
    try:
        document.parser.Parse(body, True)
    except expat.ExpatError as error:
        raise report.error(
            f"the XML is malformed or cut off ({expat.ErrorString(error.code)})",
            "Export the network again",
            error.lineno + document.skipped,
        ) from None
    return list_records(document.vertices, document.edges, document.directed, report)


class Document:
    """The vertices and edges seen so far, gathered as the parser meets them."""

    def __init__(self, report: Report) -> None:
        self.report = report
        self.vertices: dict[str, Attributes] = {}
        self.edges: list[EdgeRecord] = []
        self.directed = False
        self.graphs = 0
        self.skipped = 0  # lines before the first that the parser sees
        self.names: dict[str, str] = {}  # from key id to attribute name
        self.defaults: Attributes = {}  # of an edge
        # Each open element: its tag, its XML attributes and the data inside it.
        self.open: list[tuple[str, Attributes, Attributes]] = []
        self.text: list[str] = []

        self.parser = expat.ParserCreate()
        self.parser.buffer_text = True
        self.parser.StartElementHandler = self.start
        self.parser.EndElementHandler = self.end
        self.parser.CharacterDataHandler = self.text.append
        self.parser.EntityDeclHandler = self.refuse_declaration
        self.parser.AttlistDeclHandler = self.refuse_declaration
        self.parser.SkippedEntityHandler = self.refuse_declaration

    @property
    def line(self) -> int:
        """The line that the parser has reached."""
        return self.parser.CurrentLineNumber + self.skipped

    def error(self, cause: str, mend: str = "Export the network again") -> ValueError:
        """Return an error at the current line."""
        return self.report.error(cause, mend, self.line)

    def refuse_declaration(self, *_: object) -> None:
        """Refuse what lets a few lines of XML grow into gigabytes."""
        raise self.error(
            "the XML has entities or attribute lists of its own",
            "Write their text out, and delete the DOCTYPE",
        )

    def start(self, tag: str, xml: Attributes) -> None:
        """Open an element, and record it if it is a vertex or an edge."""
        tag = tag.rpartition(":")[2]
        parent = self.open[-1][0] if self.open else None
        data: Attributes = {}
        self.open.append((tag, xml, data))
        self.text.clear()
        if len(self.open) > MAX_DEPTH:
            raise self.error(f"elements nest past the limit of {MAX_DEPTH} levels")

        match parent, tag:
            case "edge" | "node", "data":
                if xml.get("key") not in self.names:
                    raise self.error("the key of this data is not declared above it")
            case "graph", "edge":
                data.update(self.defaults)
                source, target = xml.get("source", ""), xml.get("target", "")
                self.edges.append(EdgeRecord(self.line, source, target, data))
                self.directed |= xml.get("directed") in ("true", "1")
            case "graph", "node":
                if not xml.get("id") or xml["id"] in self.vertices:
                    raise self.error("the id of this node is missing or used twice")
                self.vertices[xml["id"]] = data
            case "graphml", "key":
                if len(self.names) >= MAX_ATTRIBUTES:
                    raise self.error(f"over the limit of {MAX_ATTRIBUTES} keys")
                self.names[xml.get("id", "")] = xml.get("attr.name", xml.get("id", ""))
            case _, "graph":
                self.directed |= xml.get("edgedefault") == "directed"
                self.graphs += parent == "graphml"
                if self.graphs > 1:
                    raise self.error("a second graph starts", "Keep one in each file")
            case _, "hyperedge" | "locator":
                raise self.error(f"a {tag} is not read", "List plain edges instead")
            case None, _ if tag != "graphml":
                raise self.error(f"this is {quoted(tag)} XML, not GraphML", FORMATS)

    def end(self, _: str) -> None:
        """Close an element, and hand its text to the vertex or edge around it."""
        tag, xml, _data = self.open.pop()
        text = "".join(self.text).strip()
        if tag == "data" and self.open[-1][0] in ("edge", "node"):
            self.open[-1][2][self.names[xml["key"]]] = text
        elif tag == "default" and self.open[-1][0] == "key":
            key = self.open[-1][1]
            if key.get("for", "all") in ("edge", "all"):
                self.defaults[self.names.get(key.get("id", ""), "")] = text
        elif tag == "NodeLabel":  # yEd keeps the label inside its drawing data
            nodes = [data for name, _, data in self.open if name == "node"]
            if nodes and text:
                nodes[-1].setdefault("label", text)
        self.text.clear()
