"""`hyperstokes explore`: serve the explorer on loopback, and open it."""

import html
import os
import secrets
import signal
import socket
import sys
import tempfile
import threading
import webbrowser
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from urllib.parse import urlencode

from hyperstokes.explorer.subjects import Workplace
from hyperstokes.pipeline.figures.folders import project_here

LIBRARIES = ("starlette", "uvicorn")
REMOTE_SIGNS = ("SSH_CONNECTION", "JUPYTERHUB_USER", "SLURM_JOB_ID")  # variables set where the browser is elsewhere


def explore(figure: str | None, configfile: Path | None, port: int, open_browser: bool) -> None:
    if not all(map(find_spec, LIBRARIES)):
        sys.exit(
            "hyperstokes: the explorer needs the extra `explore`. In a clone, run `make explore`; otherwise\n"
            f"  python -m pip install {' '.join(LIBRARIES)}\n"
            "which is what hyperstokes[explore] adds."
        )
    import uvicorn

    from hyperstokes.explorer.server import Explorer, tunnel_advice

    workplace = Workplace.of(project_here(), configfile)
    first, token = workplace.first(figure), secrets.token_urlsafe(24)
    try:
        listener = socket.create_server(("127.0.0.1", port))
    except (OSError, OverflowError) as error:
        sys.exit(f"hyperstokes: cannot listen on port {port} ({error}); leave out --port to get a free one")
    # A browser does not send the part after #, so the token is in no log or Referer.
    address = f"http://127.0.0.1:{listener.getsockname()[1]}/#{urlencode({'token': token, 'subject': first})}"
    for ending in (signal.SIGTERM, signal.SIGHUP):  # these too stop the workers and remove the private file
        signal.signal(ending, lambda *_: signal.raise_signal(signal.SIGINT))
    with listener, Explorer(workplace, token) as explorer, tempfile.TemporaryDirectory() as private:
        print(f"The explorer is at\n  {address}\nThe address is its password. Ctrl-C stops it.", flush=True)
        if any(name in os.environ for name in REMOTE_SIGNS):
            print(f"This looks like a remote session. {tunnel_advice(listener.getsockname()[1])}", flush=True)
        if open_browser:
            _open(address, Path(private))
        settings = uvicorn.Config(explorer.app, log_level="warning", lifespan="off", ws="none")
        with suppress(KeyboardInterrupt):
            explorer.serve(uvicorn.Server(settings), listener)


def _open(address: str, private: Path) -> None:
    """Through a file that only this user can read, since anyone can read a browser's command line."""
    page = private / "explore.html"
    page.write_text(f'<!doctype html><meta http-equiv="refresh" content="0;url={html.escape(address)}">')
    threading.Thread(target=webbrowser.open, args=[page.as_uri()], daemon=True).start()
