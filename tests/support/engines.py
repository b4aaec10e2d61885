"""Firefox and WebKit as Debian packages them, under Selenium. Each saves downloads in a folder.

Playwright would need its own builds of both. Selenium downloads nothing, as it is given each path.
"""

import os
import shutil
import socket
import subprocess
from contextlib import contextmanager

import pytest
from selenium import webdriver

from tooling.project import ROOT

# .ci/run puts Firefox's driver here on a machine that has none, since Debian does not package it.
PATH = os.pathsep.join([*os.get_exec_path(), str(ROOT / ".cache" / "geckodriver" / "bin")])
FIREFOX_OFFLINE = {
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "network.dns.disabled": True,
    "network.trr.mode": 5,
    "dom.push.connection.enabled": False,
    "services.settings.server": "data:,#remote-settings-dummy/v1",
    "network.proxy.allow_bypass": False,
    "network.proxy.failover_direct": False,
}
FIREFOX_AS_A_READER_HAS_IT = {
    "security.fileuri.strict_origin_policy": True,  # automation would let files share an origin
}


def program(*names):
    for name in names:
        if path := shutil.which(name, path=PATH):
            return path
    pytest.skip(f"{names[0]} was not found: docs/installing.md says which browsers the tests need")


@contextmanager
def firefox(folder):
    options = webdriver.FirefoxOptions()
    options.binary_location = program("firefox-esr", "firefox")
    options.add_argument("--headless")
    downloads = {"browser.download.folderList": 2, "browser.download.dir": str(folder)}
    for name, value in (FIREFOX_OFFLINE | FIREFOX_AS_A_READER_HAS_IT | downloads).items():
        options.set_preference(name, value)
    # Without the second variable, Firefox ignores services.settings.server.
    environment = os.environ | {"HOME": str(folder), "MOZ_REMOTE_SETTINGS_DEVTOOLS": "1"}
    service = webdriver.FirefoxService(program("geckodriver"), env=environment)
    with socket.socket() as shut:  # whatever still calls out meets a proxy that is not listening
        shut.bind(("127.0.0.1", 0))
        proxy = f"127.0.0.1:{shut.getsockname()[1]}"
        options.proxy = webdriver.Proxy({"httpProxy": proxy, "sslProxy": proxy})
        with webdriver.Firefox(options, service) as driver:
            yield driver


@contextmanager
def virtual_screen():
    options = ["-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1600x1200x24"]
    with subprocess.Popen([program("Xvfb"), *options], stdout=subprocess.PIPE, text=True) as server:
        try:
            yield f":{server.stdout.readline().strip()}"
        finally:
            server.terminate()


@contextmanager
def webkit(folder):
    path = program("WebKitWebDriver")
    with virtual_screen() as display:
        environment = {
            "PATH": PATH,
            "HOME": str(folder),  # where it saves downloads
            "DISPLAY": display,
            "WEBKIT_DISABLE_COMPOSITING_MODE": "1",  # a virtual screen has no graphics card
        }
        service = webdriver.WebKitGTKService(path, env=environment)
        with webdriver.WebKitGTK(service=service) as driver:
            yield driver
