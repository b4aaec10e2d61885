"""Explorers in a real JupyterLab, and the library installed from a wheel."""

import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
from contextlib import suppress

import jupytext
import pytest
from driving import (
    assert_is_dark_and_readable,
    assert_matches_its_python,
    code,
    explorer,
    readout,
    slider,
    type_value,
)
from nbformat.v4 import new_code_cell
from playwright.sync_api import expect

from tooling.project import BOOK, ROOT


@pytest.fixture(scope="module")
def installed(site, tmp_path_factory):
    """An environment in which mls_lib comes from the site's wheel, outside the checkout."""
    (wheel,) = site.rglob("*.whl")
    target = tmp_path_factory.mktemp("site-packages")
    install = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--target", target]
    subprocess.run([*install, "--no-index", wheel], check=True)
    return os.environ | {"PYTHONPATH": str(target)}


@pytest.mark.slow
def test_the_wheel_is_typed_and_works_elsewhere(installed, tmp_path):
    script = "import mls_lib as m; print(m.__file__, m.threshold(m.EXAMPLES['PD'], 2))"
    output = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, env=installed)
    assert output.decode().strip() == f"{installed['PYTHONPATH']}/mls_lib/__init__.py 8.0"
    assert os.path.exists(f"{installed['PYTHONPATH']}/mls_lib/py.typed")


@pytest.fixture
def lab(installed, tmp_path):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    token, settings = secrets.token_hex(), tmp_path / "settings"
    settings.mkdir()
    shutil.copy(ROOT / "tooling/lab-overrides.json", settings / "overrides.json")
    options = [
        "--no-browser",
        "--ip=127.0.0.1",
        f"--port={port}",
        f"--IdentityProvider.token={token}",
        f"--LabApp.app_settings_dir={settings}",
        "--LabApp.news_url=",
        "--expose-app-in-browser",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
        *["--allow-root"] * (os.geteuid() == 0),
    ]
    homes = {f"JUPYTER_{name}_DIR": str(tmp_path / name) for name in ("CONFIG", "DATA", "RUNTIME")}
    command = [sys.executable, "-m", "jupyterlab", *options]
    with subprocess.Popen(command, cwd=tmp_path, env=installed | homes) as server:
        for _ in range(600):
            with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
                break
            time.sleep(0.1)
        yield f"http://127.0.0.1:{port}/lab/tree/index.md?token={token}"
        server.terminate()


def test_in_jupyterlab_a_slider_moves_the_view_and_python_sees_it(chromium, lab, tmp_path):
    notebook = jupytext.read(BOOK / "index.md")  # for the header that a chapter has
    notebook.cells = [
        new_code_cell("import mls_lib as mls\ngame = mls.EXAMPLES['PD']"),
        # 0.3333 lies between the slider's usual notches.
        new_code_cell("shown = mls.explore.opening(game, 0.3333, 10, 2)\nshown"),
        new_code_cell("mls.explore.population(game, 40, 2)"),
        new_code_cell("print('lam is', round(shown.view.lam, 6))"),
    ]
    jupytext.write(notebook, tmp_path / "index.md")
    page = chromium.new_page(viewport={"width": 1200, "height": 3000})
    page.route(
        lambda address: not address.startswith(("http://127.0.0.1:", "blob:")), lambda r: r.abort()
    )
    page.goto(lab)
    page.get_by_text("| Idle").wait_for(timeout=120_000)
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells').then(() => 0)")
    box = explorer(page)
    expect(page.get_by_text("lam is 10.0")).to_be_visible(timeout=60_000)
    slider(box, "λ").press("ArrowRight")
    expect(box.locator(".mls-code")).to_contain_text("lam=10.1,")
    assert ", 0.3333)" in code(box)
    assert_matches_its_python(box)
    page.locator(".jp-CodeCell .cm-content").last.click()
    page.keyboard.press("Control+Enter")
    expect(page.get_by_text("lam is 10.1")).to_be_visible(timeout=60_000)
    assert not page.locator(".jp-RenderedText[data-mime-type$='stderr']").count()

    type_value(box, "r", "2/7")
    expect(readout(box, "r")).to_have_text("0.28571")
    type_value(box, "λ", "2,5")
    expect(box.get_by_role("alert")).to_contain_text("write decimals with a point")
    page.locator(".jp-CodeCell .cm-content").last.fill("print('r is', shown.view.strength * 7)")
    page.keyboard.press("Control+Enter")
    expect(page.get_by_text("r is 2.0")).to_be_visible(timeout=60_000)
    assert f", {2 / 7}), lam=10.1," in code(box)

    for lam in (1234, 12):  # the kernel clips a slider's value to the range that it knows
        type_value(box, "λ", lam)
        page.locator(".jp-CodeCell .cm-content").last.fill("print('λ is', shown.view.lam)")
        page.keyboard.press("Control+Enter")
        expect(page.get_by_text(f"λ is {lam}.0")).to_be_visible(timeout=60_000)
        assert f"lam={lam}," in code(box)

    population = explorer(page, 1)
    expect(population.locator('[data-fact="time"]')).not_to_have_text("0.00")
    population.get_by_role("button", name="The shadow").click()
    expect(slider(population, "λ")).to_have_attribute("aria-valuenow", "80.0")
    expect(page.get_by_role("button", name="Copy link")).to_have_count(0)
    page.evaluate(
        "jupyterapp.commands.execute('apputils:change-theme', {theme: 'JupyterLab Dark'})"
    )
    expect(page.locator("body")).to_have_attribute("data-jp-theme-light", "false", timeout=30_000)
    assert_is_dark_and_readable(box)
    assert_is_dark_and_readable(population)
