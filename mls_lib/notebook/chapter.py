"""A chapter's checked parameters, and its numbered figures and tables."""

import base64
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from IPython.display import display

from .._checks import brief
from ..critical import Mechanism
from ..game import Game
from ..plots.style import default_columns, panels, use_house_style
from . import export, parameters
from ._agreement import Agreement
from ._contract import Contract
from ._released import EarlierCalls
from .check import Check
from .parameters import dilemma as dilemma
from .text import _both_forms, _payoffs, describe, say


class _Made(NamedTuple):
    content: Any  # a figure, or a table's rows
    parameters: dict[str, Any]


class Chapter(EarlierCalls):
    """Checks a notebook's parameters in place, and publishes its figures and tables.

    Every chapter takes ``output_dir``, and writes files only if that is not empty. It takes a
    Prisoner's Dilemma too: ``P`` with ``alpha``, ``beta`` and ``gamma``, or with ``R``, ``S`` and
    ``T``. With ``any_game``, it takes those four payoffs alone, for any game with R > P. Each
    other keyword states one more parameter, and what it allows::

        Chapter(globals(), lam="[0, inf)", r_values="list in [0, 1]", second_game="dilemma")

    A "dilemma" is its α, β and γ, and any kind may end in " or None". Each figure and table uses
    the parameters as they then are. After a change of a game it stops instead, as it does for
    those in ``shared``: the names from which one cell computes something for another.

    Matplotlib's settings are replaced by the book's, so a personal style changes no figure; those
    made afterwards reach the files. ``names``, a table's ``check``, and a chapter without keywords
    or a caption without ``of`` serve only notebooks from before version 1.3.0.
    """

    game: Game  #: The game that the parameters give.
    _contract: Contract | None = None

    def __init__(
        self,
        namespace: dict[str, Any],
        names: str | None = None,
        *,
        shared: str = "",
        any_game: bool = False,
        **kinds: str,
    ) -> None:
        super().__init__()
        self._folder = parameters.folder(namespace.get("output_dir"))
        self._made: dict[str, _Made] = {}
        if kinds or any_game:
            self._contract = Contract(namespace, self._kinds(names) | kinds, shared, any_game)
            self.game, self.parameters = self._contract.game, self._contract.values()
            say(_both_forms(self.game), game=True, parameters=self.parameters)
        else:
            self._infer(namespace, names)
        use_house_style()

    def __getstate__(self) -> dict[str, Any]:
        """Without the notebook's namespace and figures."""
        return vars(self) | {"_contract": None, "_made": {}}

    def describe(self, game: Game) -> str:
        """A game for a caption, in the form in which the chapter was given its own."""
        as_payoffs = self._contract and not self._contract.in_shorthand
        return _payoffs(game) if as_payoffs else describe(game)

    def _follow(self) -> None:
        """Take up the changes that a reader has made since the setup cell ran."""
        if self._contract:
            self.parameters = self._contract.values()
            self._folder = parameters.folder(self._contract.namespace.get("output_dir"))

    def _refuse_if_outdated(self, name: str) -> None:
        self._follow()
        if name in self._made and self._made[name].parameters != self.parameters:
            raise RuntimeError(f"A parameter has changed: run the cell that makes {name} again.")

    def _write(self, name: str, suffix: str, content: bytes) -> None:
        if self._folder:
            folder = Path(self._folder).expanduser()
            folder.mkdir(parents=True, exist_ok=True)
            (folder / f"{export.stem(name)}.{suffix}").write_bytes(content)

    @contextmanager
    def figure(
        self, number: str, count: int = 1, columns: int | None = None, size: Any = None
    ) -> Iterator[Any]:
        """Give the axes of ``count`` panels to draw on, then show and save the figure.

        Panels stand in two columns, and three panels in one row. ``size`` is that of one panel.
        """
        self._follow()
        columns = min(count, columns or default_columns(count))
        figure, axes = panels(count, columns, size)
        name = f"Figure {number}"
        with self._making(name, figure):
            yield axes if count > 1 else axes[0]
            self._made[name] = _Made(figure, self.parameters)
            png = export.finish(figure)
            if self._folder:
                for suffix, content in export.files(figure).items():
                    self._write(name, suffix, content)
            # Notebooks get the PNG, which JupyterLab fits to its window. The site uses the SVG.
            bundle = {"image/png": base64.b64encode(png).decode(), "text/plain": name}
            layout = {"name": name, "panels": count, "columns": columns}
            metadata = {"mls": layout, "image/png": {"width": round(96 * figure.get_figwidth())}}
            display(bundle, metadata=metadata, raw=True)

    @contextmanager
    def checking(self, name: str) -> Iterator[Check]:
        """Hold a finished figure or table, such as "Figure 3.1", to the formulas of `paper`."""
        self._refuse_if_outdated(name)
        if name not in self._made:
            raise ValueError(f"Run the cell that makes {name} first.")
        agreement = Agreement(name)
        yield Check(self._made[name].content, agreement)
        say(agreement.line(), check=name)

    def table(
        self,
        number: str,
        rows: list[dict[str, Any]],
        check: tuple[Mechanism, list[Game]] | None = None,
    ) -> None:
        """Show a table, and write it as CSV and LaTeX."""
        self._follow()
        name = f"Table {number}"
        with self._making(name, rows, check):
            self._made[name] = _Made(rows, self.parameters)
            self._write(name, "csv", export.as_csv(rows))
            self._write(name, "tex", export.as_latex(rows))
            say(export.as_markdown(rows), name=name)

    def caption(self, title: str, text: str, of: str | None = None) -> None:
        """Caption the figure or table that ``of`` names, such as "Figure 3.1".

        The title is also its alternative text.
        """
        if not (of is None or (isinstance(of, str) and re.fullmatch(r"(Figure|Table) \S+", of))):
            raise ValueError(f'of must be a name such as "Figure 3.1", got {brief(of)}')
        of = self._owner(title, of)
        self._refuse_if_outdated(of)
        say(f"**{of}. {title}.** {text}", title=title, text=text, of=of, parameters=self.parameters)
