"""A chapter in a running JupyterLab, on a copy of the notebook."""

import json
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest
from playwright.sync_api import expect

ROOT = Path(__file__).parents[2]


@pytest.fixture
def lab(browser, tmp_path):
    shutil.copy(ROOT / "chapters" / "facts.ipynb", tmp_path)
    settings = tmp_path / "config" / "lab" / "user-settings" / "@jupyterlab" / "notebook-extension"
    settings.mkdir(parents=True)
    (settings / "tracker.jupyterlab-settings").write_text('{"windowingMode": "none"}')
    folders = {f"JUPYTER_{n.upper()}_DIR": str(tmp_path / n) for n in ("config", "runtime", "data")}
    options = ["--no-browser", "--allow-root", "--ip=127.0.0.1", "--expose-app-in-browser"]
    options += ["--LabApp.news_url=", "--LabApp.extension_manager=readonly"]
    options += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    with (tmp_path / "log").open("w") as log:
        command = [sys.executable, "-m", "jupyterlab", *options]
        server = subprocess.Popen(command, cwd=tmp_path, env=os.environ | folders, stderr=log)
    try:
        deadline = time.monotonic() + 90
        while "is running at" not in (tmp_path / "log").read_text():
            assert server.poll() is None and time.monotonic() < deadline, "JupyterLab did not start"
            time.sleep(0.2)
        info = json.loads(next((tmp_path / "runtime").glob("jpserver-*.json")).read_text())
        yield f"{info['url']}lab/tree/facts.ipynb?token={info['token']}"
    finally:
        server.terminate()
        server.wait(30)


def test_exercises_render_and_sliders_are_live(page, lab):
    page.goto(lab)
    page.get_by_text("| Idle").wait_for(timeout=90_000)
    expect(
        page.locator(".myst aside").filter(has_text="Leverage after a loss").first
    ).to_be_visible()
    expect(page.get_by_text(":label:").locator("visible=true")).to_have_count(0)

    page.evaluate("void jupyterapp.commands.execute('notebook:run-all-cells')")
    handle = page.locator(".jupyter-widgets .noUi-handle").first
    handle.wait_for(timeout=120_000)
    line = page.locator(".jupyter-widgets .mf-line").last
    before = line.get_attribute("d")
    handle.press("ArrowRight")
    expect(line).not_to_have_attribute("d", before, timeout=60_000)
