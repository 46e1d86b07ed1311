"""A chapter in a real JupyterLab, alone in an empty folder."""

import json
import os
import secrets
import shutil
import subprocess
import sys
import time

import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.browser

CHAPTER = "01-game.ipynb"
# JupyterLab itself would ask other hosts for news, updates and extensions.
OFFLINE = [
    "--LabApp.news_url=None",
    "--LabApp.extension_manager=readonly",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
]


@pytest.fixture
def lab_url(tmp_path, pytestconfig):
    folder, token = tmp_path / "empty", secrets.token_hex()
    folder.mkdir()
    shutil.copy(pytestconfig.rootpath / "book" / CHAPTER, folder)
    settings = tmp_path / "config/lab/user-settings/@jupyterlab/notebook-extension"
    settings.mkdir(parents=True)
    # Or else only the cells in view would be in the page.
    (settings / "tracker.jupyterlab-settings").write_text('{"windowingMode": "none"}')
    command = [
        sys.executable,
        "-m",
        "jupyterlab",
        "--no-browser",
        "--allow-root",
        *OFFLINE,
    ]
    command += ["--ip=127.0.0.1", "--port=0", f"--IdentityProvider.token={token}"]
    private = {
        "JUPYTER_CONFIG_DIR": str(tmp_path / "config"),
        "JUPYTER_RUNTIME_DIR": str(tmp_path / "runtime"),
    }
    with subprocess.Popen(command, cwd=folder, env=os.environ | private) as lab:
        try:
            while not list(tmp_path.glob("runtime/jpserver-*-open.html")):
                assert lab.poll() is None, "JupyterLab did not start"
                time.sleep(0.2)
            [details] = tmp_path.glob("runtime/jpserver-*.json")
            port = json.loads(details.read_text())["port"]
            yield f"http://127.0.0.1:{port}/lab/tree/{CHAPTER}?token={token}"
        finally:
            lab.terminate()


def test_a_chapter_has_live_widgets(lab_url, page):
    page.set_default_timeout(120_000)
    page.goto(lab_url)
    page.get_by_text("| Idle").wait_for()
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.locator(".lm-Menu").get_by_text("Run All Cells", exact=True).click()
    figures = page.locator(".jp-OutputArea-output .widget-vbox")
    expect(figures).to_have_count(2, timeout=120_000)

    assert page.locator(".katex").count() > 50
    assert page.locator(".katex-error").count() == 0
    expect(page.locator(".jp-Notebook")).not_to_contain_text("(1)", use_inner_text=True)
    expect(page.locator(".jp-Notebook")).not_to_contain_text(
        "{admonition}", use_inner_text=True
    )

    for figure in figures.all():
        picture = figure.locator("img").first
        before = picture.get_attribute("src")
        figure.locator(".noUi-handle").press("ArrowLeft")
        expect(picture).not_to_have_attribute("src", before, timeout=30_000)

    stepped = figures.first
    stepped.locator(".noUi-handle").press("Home")
    expect(stepped.locator(".widget-readout")).to_have_text("1")
    stepped.locator(".widget-play button").first.press("Enter")
    expect(stepped.locator(".widget-readout")).to_have_text("3", timeout=30_000)
    assert page.locator("[data-mime-type='application/vnd.jupyter.error']").count() == 0
    assert (
        page.locator("[data-mime-type='application/vnd.jupyter.stderr']").count() == 0
    )
