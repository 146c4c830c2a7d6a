"""Open a notebook in a private JupyterLab, for the browser tests and the benchmark."""

import os
import secrets
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from playwright.sync_api import Page

_PATIENCE = 120


@contextmanager
def jupyterlab(page: Page, notebook: Path) -> Iterator[None]:
    """Show a copy of the notebook in the page, with its kernel ready."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    token = secrets.token_hex(16)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        shutil.copy(notebook, folder)
        private = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR")
        server = subprocess.Popen(
            [
                *(sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root"),
                *("--ip=127.0.0.1", f"--port={port}", "--port-retries=0"),
                f"--IdentityProvider.token={token}",
                "--LabApp.expose_app_in_browser=True",
                # These three would otherwise call out to the web.
                "--LabApp.news_url=None",
                "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
                "--LabApp.extension_manager=readonly",
            ],
            cwd=folder,
            env=os.environ | dict.fromkeys(private, str(Path(folder, ".jupyter"))),
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        try:
            _wait_for(port)
            page.set_default_timeout(1000 * _PATIENCE)
            page.goto(f"http://127.0.0.1:{port}/lab/tree/{notebook.name}?token={token}")
            page.wait_for_function(
                "window.jupyterapp?.shell.currentWidget?.sessionContext"
                "?.kernelDisplayStatus === 'idle'"
            )
            yield
        finally:
            server.terminate()
            server.wait()


def run_all_cells(page: Page) -> None:
    page.evaluate(
        "async () => { await jupyterapp.commands.execute('runmenu:run-all') }"
    )


def _wait_for(port: int) -> None:
    deadline = time.monotonic() + _PATIENCE
    while time.monotonic() < deadline:
        with suppress(OSError), socket.create_connection(("127.0.0.1", port), 1):
            return
        time.sleep(0.2)
    raise TimeoutError("JupyterLab did not start.")
