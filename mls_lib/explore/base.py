"""What every explorer is: ipywidgets controls, linked in the browser to one anywidget view."""

import base64
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any
from urllib.parse import quote

import anywidget
import ipywidgets as widgets
import traitlets
from IPython.display import display
from matplotlib.figure import Figure

from ..plots.style import house_style, image
from .controls import Control, Slider
from .modules import STATIC, script

_SHEETS = ("explorer.css", "shell/controls.css", "shell/chart.css", "shell/phone.css")
_MAIN_CONTROLS = 3  # so many fit under the picture on a small phone


def _view_class(modules: Sequence[Path], controls: Sequence[Control]) -> type:
    """A class for this view alone, since anywidget keeps one style sheet for each class name."""
    entry = modules[0]
    sheets = [*(STATIC / sheet for sheet in _SHEETS), entry.with_suffix(".css")]
    members = {
        "_esm": script(*modules),
        "_css": "\n".join(sheet.read_text("utf-8") for sheet in sheets if sheet.exists()),
        "setup": traitlets.Dict().tag(sync=True),
        **{control.name: control.trait().tag(sync=True) for control in controls},
    }
    return type(f"{entry.parent.name}_{entry.stem}", (anywidget.AnyWidget,), members)


def lead(view: widgets.Widget, trait: str, control: widgets.Widget, attribute: str) -> None:
    """Give a view a new trait, which this attribute of a control follows."""
    view.add_traits(**{trait: traitlets.Any(getattr(control, attribute)).tag(sync=True)})
    widgets.jsdlink((view, trait), (control, attribute))


class BaseExplorer(widgets.VBox):
    """Controls over a view. The traits of ``view`` follow the controls, and can be set.

    A subclass writes `draw_still`. docs/explorers.md shows how to add one.

    Parameters
    ----------
    name : str
        Leads its settings in the page's address, as in ``?population.lam=12``. A page's
        second explorer of that name is ``population-2``.
    modules : sequence of Path
        The view's ES module, then any parts to hand to it. A style sheet beside the first, of
        the same name, goes with it.
    controls : sequence of Slider, Menu or Toggle
        In the order shown. On a phone, all but the first three fold away.
    fixed : sequence of Slider, Menu or Toggle
        Settings that are traits of the view, but that the reader is not shown.
    unseen : sequence of Slider, Menu or Toggle
        Settings that the view moves by itself, and that a link holds too.
    setup : dict
        Any other JSON data that the view needs.
    folded : sequence of Slider, Menu or Toggle
        More controls, below the view. They are hidden while the view's own fold is closed.
    """

    def __init__(
        self,
        name: str,
        modules: Sequence[Path],
        controls: Sequence[Control],
        fixed: Sequence[Control] = (),
        setup: Mapping[str, Any] | None = None,
        unseen: Sequence[Control] = (),
        folded: Sequence[Control] = (),
    ) -> None:
        above, controls = controls, [*controls, *folded]
        self._shown = list(controls)
        self.controls = {control.name: control.widget() for control in controls}
        settings = [*controls, *unseen, *fixed]
        initial = {control.name: control.value for control in settings}
        rules = {control.name: control.rule() for control in [*controls, *unseen]}
        common = {"name": name, "initial": initial, "controls": rules}
        self.view = _view_class(modules, settings)(setup={**common, **(setup or {})}, **initial)
        for control in controls:
            widgets.jslink((self.view, control.name), (self.controls[control.name], control.moves))
            self.controls[control.name].add_class(f"mls-sets-{control.name}")
            if "farthest" in rules[control.name]:
                lead(self.view, f"{control.name}_min", self.controls[control.name], "min")
                lead(self.view, f"{control.name}_max", self.controls[control.name], "max")
        for control in above[_MAIN_CONTROLS:]:
            self.controls[control.name].add_class("mls-lesser")
        children = [self._box(above), self.view]
        if folded:
            children.append(self._box(folded))
            children[-1].add_class("mls-folded")
        super().__init__(children)
        self.add_class("mls-explorer")
        self.add_class(f"mls-named-{quote(name)}")

    def _box(self, controls: Sequence[Control]) -> widgets.Box:
        box = widgets.Box([self.controls[control.name] for control in controls])
        box.add_class("mls-controls")
        return box

    def caption(self) -> str:
        """The settings in words, which head the still picture and are its alternative text."""
        sliders = [control for control in self._shown if isinstance(control, Slider)]
        return ", ".join(
            f"{slider.symbol or slider.words} = {getattr(self.view, slider.name):g}"
            for slider in sliders
        )

    def draw_still(self) -> Figure:
        """Draw the view's panels at its present traits. `still` calls it in the book's style."""
        raise NotImplementedError(f"{type(self).__name__} must write draw_still")

    def still(self) -> Figure:
        """The same panels drawn by matplotlib, for print and for viewers that run no scripts."""
        with house_style():
            figure = self.draw_still()
            figure.suptitle(self.caption(), size=9, parse_math=False)
        return figure

    def _repr_mimebundle_(self, **kwargs: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        figure = self.still()
        picture = image(figure, "png", dpi=120)
        text = f"Still picture of an explorer at {self.caption()}"
        bundle = {
            "application/vnd.jupyter.widget-view+json": {
                "version_major": 2,
                "version_minor": 0,
                "model_id": self.model_id,
            },
            "image/png": base64.b64encode(picture).decode(),
            "text/plain": text,
        }
        return bundle, {"mls": {"explorer": text, "svg": image(figure, "svg").decode()}}

    # ipywidgets 7 shows a widget by this method, which IPython prefers, and which has no picture.
    if hasattr(widgets.VBox, "_ipython_display_"):

        def _ipython_display_(self, **kwargs: Any) -> None:
            bundle, metadata = self._repr_mimebundle_()
            display(bundle, metadata=metadata, raw=True)
