"""JupyterLab on localhost, started by `khachlib course`, and a Chromium to look at it."""

import contextlib
import json
import os
import secrets
import subprocess
import sys
import time

from playwright.sync_api import sync_playwright

PATIENCE = 180  # seconds; a limit for a hang, on however busy a machine
OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


@contextlib.contextmanager
def jupyterlab(home):
    """Serve a fresh student's edition, and yield the server's record: its address and token."""
    settings = {
        "IdentityProvider": {"token": secrets.token_hex()},
        "ServerApp": {"ip": "127.0.0.1", "port": 0, "allow_root": True, "open_browser": False},
        "LabApp": {
            "open_browser": False,
            "expose_app_in_browser": True,
            "news_url": None,
            "extension_manager": "readonly",
            "check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
        },
    }
    (home / "jupyter_server_config.json").write_text(json.dumps(settings))
    folders = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    env = os.environ | dict.fromkeys(folders, str(home)) | {"KHACHLIB_WIDGETS": ""}
    command = [sys.executable, "-m", "khachlib", "course", str(home / "lessons")]
    log = home / "log.txt"
    with log.open("w") as file:
        server = subprocess.Popen(command, env=env, stdout=file, stderr=file)
    try:
        deadline = time.monotonic() + PATIENCE
        while "is running at" not in log.read_text():
            assert server.poll() is None, log.read_text()
            assert time.monotonic() < deadline, log.read_text()
            time.sleep(0.2)
        yield json.loads(next(home.glob("jpserver-*.json")).read_text())
    finally:
        server.terminate()
        server.wait(PATIENCE)


@contextlib.contextmanager
def notebook_page(chromium, server, name):
    """A page on which the notebook is open and its kernel is ready."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=OFFLINE)
        page = browser.new_page(viewport={"width": 1280, "height": 1000})
        page.set_default_timeout(PATIENCE * 1000)
        page.goto(f"{server['url']}lab/tree/{name}?token={server['token']}")
        wait_for_kernel(page)
        yield page
        browser.close()


def wait_for_kernel(page):
    page.wait_for_function(
        """() => {
            const kernel = window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel;
            return kernel?.connectionStatus === 'connected' && kernel.status === 'idle';
        }"""
    )


def run_all(page):
    """Run every cell, and return the kinds of output that each then has."""
    return page.evaluate(
        """async () => {
            await jupyterapp.commands.execute('notebook:run-all-cells');
            return jupyterapp.shell.currentWidget.model.toJSON().cells.map(
                cell => (cell.outputs ?? []).flatMap(
                    output => output.data ? Object.keys(output.data) : [output.output_type]));
        }"""
    )


def show_widget(page, call):
    """Scroll to the cell whose source has `call`, and return the widget under it."""
    page.evaluate(
        """async call => {
            const notebook = jupyterapp.shell.currentWidget.content;
            const index = notebook.widgets.findIndex(
                cell => cell.model.type === 'code' && cell.model.sharedModel.source.includes(call));
            notebook.activeCellIndex = index;
            await notebook.scrollToItem(index, 'start');
        }""",
        call,
    )
    widget = page.locator(".jp-Cell.jp-mod-active .khachlib-widget")
    widget.locator("img[src^='blob:']").wait_for()
    return widget
