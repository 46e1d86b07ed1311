"""Chromium, fenced in to this machine, and a server for the built book."""

import os
import shutil
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import sync_playwright


@pytest.fixture(scope="session")
def chromium():
    program = os.environ.get("CHROMIUM") or shutil.which("chromium")
    if not program:
        pytest.fail("Put chromium on PATH, or give its path in the variable CHROMIUM.")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program)
        yield browser
        browser.close()


@pytest.fixture
def page(chromium):
    """A page that fails its test on a script error, or a missing or outside file."""
    problems = []

    def fence(route):
        url = urlsplit(route.request.url)
        if url.scheme == "file" or url.hostname == "127.0.0.1":
            route.continue_()
        else:
            problems.append(f"outside request: {route.request.url}")
            route.abort()

    def check_response(response):
        if response.status >= 400:
            problems.append(f"status {response.status}: {response.url}")

    def check_failure(request):
        if "NOT_FOUND" in request.failure:
            problems.append(f"missing file: {request.url}")

    context = chromium.new_context(viewport={"width": 1300, "height": 900})
    context.route("**/*", fence)
    page = context.new_page()
    page.on("pageerror", lambda error: problems.append(f"script error: {error}"))
    page.on("response", check_response)
    page.on("requestfailed", check_failure)
    yield page
    context.close()
    assert not problems


@pytest.fixture(scope="session")
def html_folder(pytestconfig):
    folder = pytestconfig.rootpath / "_build" / "html"
    if not (folder / "index.html").exists():
        pytest.fail("There is no book to test. Run: make book")
    return folder


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture(scope="session")
def server(html_folder):
    handler = partial(QuietHandler, directory=html_folder)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as httpd:
        threading.Thread(target=httpd.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{httpd.server_port}"
        httpd.shutdown()


@pytest.fixture(params=["http", "file"])
def site(request, server, html_folder):
    return server if request.param == "http" else html_folder.as_uri()
