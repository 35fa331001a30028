"""The explorer as a user on another computer reaches it: through a tunnel whose near end has another port number."""

import select
import shutil
import socket
import socketserver
import threading
from contextlib import contextmanager, suppress

import pytest
from playwright.sync_api import expect, sync_playwright

from hyperstokes import read_table

from support import Workspace

PATIENCE = 60_000  # ms


@contextmanager
def forwarded(port):
    """A free port that passes bytes to this one and back, as `ssh -L` does."""

    class Relay(socketserver.BaseRequestHandler):
        def handle(self):
            with suppress(ConnectionError), socket.create_connection(("127.0.0.1", port)) as far:
                other = {self.request: far, far: self.request}
                while data := (ready := select.select(list(other), [], [])[0][0]).recv(65536):
                    other[ready].sendall(data)

    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), Relay) as tunnel:
        tunnel.daemon_threads = True
        threading.Thread(target=tunnel.serve_forever).start()
        try:
            yield tunnel.server_address[1]
        finally:
            tunnel.shutdown()


def test_the_explorer_draws_and_downloads_through_a_forwarded_port(tmp_path):
    chromium = shutil.which("chromium") or pytest.skip("needs chromium")
    with Workspace(tmp_path).explorer("ghost") as server, forwarded(server.port) as port, sync_playwright() as driver:
        rules = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost"
        page, asked = driver.chromium.launch(executable_path=chromium, args=[rules]).new_page(), []
        page.on("request", lambda request: asked.append(request.url))
        page.goto(f"http://localhost:{port}/#token={server.token}&subject=figures.ghost/ghost&set.N0=31")
        expect(page.locator("body")).to_have_attribute("data-state", "ready", timeout=PATIENCE)
        with page.expect_download(timeout=PATIENCE) as download:
            page.get_by_role("button", name="Download table").click()
        assert read_table(download.value.path()).attrs["parameters"]["N0"] == "31"
    assert all(url.startswith((f"http://localhost:{port}/", "data:", "blob:")) for url in asked)
