"""Files in and out: read a network, write a roster.

To follow a file through the source, start at `_reader`. `_text` decodes the bytes;
`_table`, `_graphml`, `_gml` or `_matrix_market` lists the edges as typed; `_weights`
reads their numbers; and `_listing` merges them into a graph.
"""

from rmvci_lite.io._reader import read_network
from rmvci_lite.io._roster import write_roster

__all__ = ["read_network", "write_roster"]
