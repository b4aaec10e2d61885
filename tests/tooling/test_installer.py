"""The installer's rule, with the real pip and an index of toy packages in a folder."""

import shutil
import subprocess
import sys
import sysconfig
import venv
import zipfile
from dataclasses import replace
from pathlib import Path

import pip
import pytest

from tooling import install, installer, project
from tooling.installer import Environment, InstallError, Packages

OTHER_PYTHON = "py2-none-any"
TOY = Packages("toy", ["pins.txt"], pins=["toy==1.0"], ranges=["toy>=1"], modules=["toy"])


class Index:
    def __init__(self, folder):
        self.folder = folder

    def add(self, name, version, tag="py3-none-any", code=""):
        home = self.folder / name
        home.mkdir(parents=True, exist_ok=True)
        info = f"{name}-{version}.dist-info"
        with zipfile.ZipFile(home / f"{name}-{version}-{tag}.whl", "w") as wheel:
            wheel.writestr(f"{name}.py", code)
            wheel.writestr(
                f"{info}/METADATA", f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n"
            )
            wheel.writestr(f"{info}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\n")
            wheel.writestr(f"{info}/RECORD", f"{name}.py,,\n{info}/METADATA,,\n{info}/WHEEL,,\n")
        (home / f"{name}-{version}.tar.gz").write_text("a source that cannot be built")
        links = (f'<a href="{file.name}">{file.name}</a>' for file in home.glob(f"{name}-*"))
        (home / "index.html").write_text("<!doctype html>" + "".join(links))


@pytest.fixture
def index(tmp_path, monkeypatch):
    """The reader's own index, in a pip.conf that would also send every package elsewhere."""
    made, elsewhere = Index(tmp_path / "index"), tmp_path / "elsewhere"
    (tmp_path / "pip.conf").write_text(
        f"[global]\nindex-url = {made.folder.as_uri()}\nextra-index-url =\nfind-links =\n"
        f"target = {elsewhere}\nuser = true\n"
        f"[install]\nprefix = {elsewhere}\nroot = {elsewhere}\npre = true\n"
    )
    monkeypatch.setenv("PIP_CONFIG_FILE", str(tmp_path / "pip.conf"))
    for name in ("CI", "PIP_INDEX_URL", "PIP_EXTRA_INDEX_URL", "PIP_FIND_LINKS"):
        monkeypatch.delenv(name, raising=False)
    yield made
    assert not elsewhere.exists()


def packages_of(home):
    return Path(sysconfig.get_path("purelib", "venv", {"base": home}))


@pytest.fixture
def environment(tmp_path, monkeypatch):
    """One that borrows this environment's pip, which saves some seconds."""
    create = venv.create

    def quickly(home, **options):
        create(home, **options | {"with_pip": False})
        (packages_of(home) / "pip").symlink_to(Path(pip.__file__).parent)
        (home / "bin" / "pip").touch()

    monkeypatch.setattr(venv, "create", quickly)
    folder = tmp_path / "Łukasz's book"
    folder.mkdir()
    (folder / "pins.txt").touch()
    return Environment(folder, Path(".venv"))


def installed(environment):
    return sorted(found.stem for found in packages_of(environment.home).glob("*.dist-info"))


def test_the_pins_go_into_the_environment_and_serve_until_they_change(environment, index, capsys):
    index.add("toy", "1.0")
    index.add("toy", "1.1")
    environment.install(TOY, exact=False)
    assert installed(environment) == ["toy-1.0"] and capsys.readouterr().out == ""
    assert environment.has(TOY, exact=True)
    (environment.folder / "pins.txt").write_text("toy==1.1")
    assert not environment.has(TOY, exact=False)


def test_a_pin_without_a_wheel_gives_way_to_the_newest_final_release(
    environment, index, capsys, monkeypatch
):
    index.add("toy", "1.0", OTHER_PYTHON)
    for version in ("1.1", "1.2", "2.0b1"):
        index.add("toy", version)
    environment.install(TOY, exact=False)
    assert installed(environment) == ["toy-1.2"]
    said = capsys.readouterr().out
    assert said.startswith(installer.FALLING_BACK) and f"delete {environment.home} " in said
    assert environment.has(TOY, exact=False) and not environment.has(TOY, exact=True)

    with pytest.raises(InstallError, match=r"toy==1\.0\nThe packages were not installed"):
        environment.install(TOY, exact=True)
    assert environment.has(TOY, exact=False), "a refusal loses nothing"
    monkeypatch.setenv("CI", "true")
    assert not environment.has(TOY, exact=False)
    with pytest.raises(InstallError):
        environment.install(TOY, exact=False)


@pytest.mark.parametrize(
    ("version", "code"),
    [("0.63.0b1", ""), pytest.param("0.63.0", "raise ImportError", marks=pytest.mark.slow)],
)
def test_a_beta_or_a_broken_numba_is_left_out(environment, index, capsys, version, code):
    index.add("toy", "1.0")
    index.add("numba", "0.62.1", OTHER_PYTHON)
    index.add("numba", version, code=code)
    both = replace(TOY, pins=["toy==1.0", "numba==0.62.1"], ranges=["toy", "numba>=0.60"])
    environment.install(both, exact=False)
    assert installed(environment) == ["toy-1.0"] and environment.has(both, exact=False)
    assert installer.WITHOUT_NUMBA in capsys.readouterr().out


def test_an_install_that_does_not_import_is_not_recorded_and_starts_afresh(environment, index):
    index.add("toy", "1.0", code="raise ImportError('a library is missing')")
    with pytest.raises(InstallError, match="a library is missing"):
        environment.install(TOY, exact=True)
    assert not environment.has(TOY, exact=False)
    index.add("toy", "1.0")
    environment.install(TOY, exact=True)
    assert environment.has(TOY, exact=True)


def test_an_environment_in_its_own_place_is_left_alone(environment, tmp_path):
    environment.create()
    (environment.home / "mine.txt").touch()
    (tmp_path / "link").symlink_to(environment.folder)
    Environment(tmp_path / "link", Path(".venv")).create()
    assert (environment.home / "mine.txt").exists()


@pytest.mark.parametrize("move", [shutil.move, lambda a, b: shutil.copytree(a, b, symlinks=True)])
def test_a_copied_or_moved_environment_is_set_up_again(environment, tmp_path, capsys, move):
    environment.create()
    (environment.home / "old.txt").touch()
    moved = Environment(move(environment.folder, tmp_path / "new"), Path(".venv"))
    moved.create()
    assert "was copied or moved here" in capsys.readouterr().out
    assert not moved.flaw() and not (moved.home / "old.txt").exists()


def test_an_environment_without_this_interpreter_is_set_up_again(environment):
    environment.create()
    environment.python.unlink()
    assert environment.flaw() == "has lost its interpreter"
    environment.python.write_text("#!/bin/sh\necho /elsewhere 3.99\n")
    environment.python.chmod(0o755)
    assert environment.flaw() == "has another interpreter"
    environment.create()
    assert not environment.flaw()


@pytest.mark.parametrize("name", ["a:b", "file/book"])  # venv refuses the first
def test_a_folder_that_cannot_hold_an_environment_is_to_be_moved(tmp_path, name):
    (tmp_path / "file").touch()
    with pytest.raises(InstallError, match=f"^Move the folder .*{name} to "):
        Environment(tmp_path / name, Path(".venv")).create()


def test_only_an_old_python_is_refused(monkeypatch):
    with monkeypatch.context() as patch:
        for version in [(3, 11), (3, 16), (4, 0)]:
            patch.setattr(sys, "version_info", version)
            installer.check_python()
        patch.setattr(sys, "version_info", (3, 10))
        with pytest.raises(InstallError, match=r"Python 3\.11 or later, and this is 3\.10\."):
            installer.check_python()


def test_the_checkout_installs_every_pin_and_needs_no_package_to_do_so():
    assert install.for_the_tests().pins == project.pins()
    command = [sys.executable, "-S", "-m", "tooling.install", "--help"]
    assert b"--exact" in subprocess.check_output(command, cwd=project.ROOT)
