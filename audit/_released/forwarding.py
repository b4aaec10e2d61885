"""Keep a module's old address working after it has moved."""

import sys
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType


class _Forwarder(MetaPathFinder, Loader):
    def __init__(self, addresses: dict[str, str]) -> None:
        self.addresses = addresses

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in self.addresses else None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(self.addresses[module.__name__])


def forward(addresses: dict[str, str]) -> None:
    """Answer an import of each old address with the module at the new one, loaded only then."""
    # First in line, or Python would load a second copy of a moved package's modules.
    sys.meta_path.insert(0, _Forwarder(addresses))
