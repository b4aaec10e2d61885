"""Third-party scripts."""

import socket

import pytest

from tooling.site import toolchain, vendor


def test_a_package_that_was_tampered_with_is_refused(site, tmp_path):
    genuine = vendor.fetch("minisearch")
    (tmp_path / genuine.name).write_bytes(genuine.read_bytes() + b"\0")
    with pytest.raises(RuntimeError, match="SHA-512"):
        vendor.fetch("minisearch", tmp_path)


@pytest.mark.parametrize("step", ["toolchain", "package"])
def test_a_first_build_without_npm_stops_with_one_sentence(tmp_path, monkeypatch, capfd, step):
    monkeypatch.setattr(toolchain, "WORKSPACE", tmp_path / "site")
    with socket.socket() as closed, pytest.raises(SystemExit) as stop:
        closed.bind(("127.0.0.1", 0))  # ours, and not listening
        monkeypatch.setenv("npm_config_registry", f"http://127.0.0.1:{closed.getsockname()[1]}")
        monkeypatch.setenv("npm_config_noproxy", "127.0.0.1")
        monkeypatch.setenv("npm_config_cache", str(tmp_path / "cache"))
        if step == "toolchain":
            toolchain.folder.__wrapped__()
        else:
            vendor.fetch("minisearch", tmp_path)
    assert "ECONNREFUSED): a first build needs npm's registry" in str(stop.value)
    assert "\n" not in str(stop.value) and capfd.readouterr() == ("", "")
    assert not list(tmp_path.rglob("installed-lock.json"))
