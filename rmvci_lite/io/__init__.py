"""Files in and out: read a network, write a roster."""

from rmvci_lite.io._network import read_network
from rmvci_lite.io._roster import write_roster

__all__ = ["read_network", "write_roster"]
