"""How the build runs notebooks: figures are pre-drawn, and no output is ever stale."""

import hashlib
import os
import shutil
from importlib.metadata import distributions
from pathlib import Path

from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.util.typing import ExtensionMetadata

import rmvci_lite
from rmvci_lite.figures._widget import PREDRAW


def fingerprint(package: Path) -> str:
    """Changes with any file of the package, and with any installed version."""
    digest = hashlib.sha256()
    for path in sorted(package.rglob("*")):
        if path.suffix in (".py", ".js", ".css", ".jinja"):
            digest.update(path.relative_to(package).as_posix().encode())
            digest.update(path.read_bytes())
    versions = sorted({f"{d.name} {d.version}" for d in distributions()})
    digest.update(str(versions).encode())
    return digest.hexdigest()[:16]


def _configure(app: Sphinx, config: Config) -> None:
    os.environ[PREDRAW] = "1"
    # The cache knows a notebook by its own code alone, so each package gets a new one.
    caches = Path(app.outdir).parent / ".jupyter_cache"
    current = caches / fingerprint(Path(rmvci_lite.__file__).parent)
    for outdated in set(caches.glob("*/")) - {current}:
        shutil.rmtree(outdated)
    config.nb_execution_cache_path = str(current)


def setup(app: Sphinx) -> ExtensionMetadata:
    app.connect("config-inited", _configure)
    return {"parallel_read_safe": True}
