"""The sizes past which a file is refused at once."""

MAX_BYTES = 500_000_000
MAX_LINES = 10_000_000  # of a table or a Matrix Market file
MAX_LINE_LENGTH = 100_000  # likewise
MAX_COLUMNS = 500  # among which the ends of an edge are looked for
MAX_VERTICES = 5_000_000  # that a Matrix Market header declares
MAX_DEPTH = 100  # of XML elements and GML brackets
MAX_ATTRIBUTES = 500  # different names on the edges of GraphML or GML
