"""Installed outside the checkout, the README's example and a chapter run."""

import shutil
import subprocess
import sys
import venv
from pathlib import Path

import pytest

pytestmark = pytest.mark.install

ROOT = Path(__file__).parent.parent


def run(*command, cwd):
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    """A git repository of the package as it stands, committed or not."""
    folder = tmp_path_factory.mktemp("source")
    shutil.copytree(ROOT / "rmvci_lite", folder / "rmvci_lite")
    for name in "pyproject.toml", "README.md", "LICENSE", ".gitignore":
        shutil.copy(ROOT / name, folder)
    author = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for arguments in ["init"], ["add", "."], [*author, "commit", "-m", "Snapshot"]:
        run("git", *arguments, cwd=folder)
    return folder


@pytest.fixture(scope="module")
def python(tmp_path_factory):
    folder = tmp_path_factory.mktemp("environment")
    venv.create(folder, with_pip=True)
    return folder / ("Scripts" if sys.platform == "win32" else "bin") / "python"


def install(python, requirement, folder):
    pins = (ROOT / "requirements.txt").read_text().splitlines()
    (folder / "pins.txt").write_text("\n".join(pin for pin in pins if "==" in pin))
    run(python, "-m", "pip", "uninstall", "--yes", "rmvci-lite", cwd=folder)
    run(python, "-m", "pip", "install", "-c", "pins.txt", requirement, cwd=folder)
    where = run(python, "-c", "import rmvci_lite; print(rmvci_lite)", cwd=folder)
    assert "site-packages" in where


def check_readme(python, folder):
    report = run(python, "-m", "doctest", "-v", ROOT / "README.md", cwd=folder)
    assert "rl.solve(game)" in report


def test_from_a_git_url(source, python, tmp_path):
    install(python, f"git+{source.as_uri()}", tmp_path)
    check_readme(python, tmp_path)


def test_from_a_wheel_with_the_notebook_extra(source, python, tmp_path):
    run(python, "-m", "pip", "wheel", "--no-deps", source, cwd=tmp_path)
    [wheel] = tmp_path.glob("*.whl")
    install(python, f"{wheel}[notebook]", tmp_path)
    check_readme(python, tmp_path)

    chapter = shutil.copy(ROOT / "book/11-real-network.ipynb", tmp_path)
    run(python.with_name("jupyter-execute"), chapter, cwd=tmp_path)
    assert (tmp_path / "roster-germany50.csv").exists()
    assert list(python.parents[1].glob("**/rmvci_lite/figures/player.js"))
