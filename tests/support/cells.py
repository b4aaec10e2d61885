"""Run a chapter's cells in this process, since a new kernel would import and compile all again."""

import ast
import io
import warnings
from contextlib import contextmanager, redirect_stderr
from dataclasses import dataclass, field
from unittest import mock

import jupytext
import matplotlib as mpl

from mls_lib.notebook import chapter, export, text
from tooling.project import BOOK


def code_cells(name):
    cells = jupytext.read(BOOK / f"{name}.md").cells
    return [cell for cell in cells if cell.cell_type == "code"]


@dataclass
class Shown:
    """What some cells displayed, as (text, note) pairs, and what they warned of."""

    outputs: list = field(default_factory=list)
    complaints: list = field(default_factory=list)

    def texts(self, key):
        """Those whose note has this key: "title" for captions, "check" or "game"."""
        return [words for words, note in self.outputs if key in note]


@contextmanager
def captured(pictures=False):
    """Collect what is shown. A figure's only file is its CSV, and only ``pictures`` draws it."""
    shown, stderr = Shown(), io.StringIO()

    def display(data, metadata, raw):
        shown.outputs.append((data["text/plain"], metadata["mls"]))

    def only_csv(figure):
        return {"csv": export.as_csv(list(export.plotted(figure)))}

    with (
        mock.patch.object(chapter, "display", display),
        mock.patch.object(text, "display", display),
        mock.patch.object(export, "finish", export.finish if pictures else lambda _: b""),
        mock.patch.object(export, "files", only_csv),
        mpl.rc_context(),
        warnings.catch_warnings(record=True) as caught,
        redirect_stderr(stderr),
    ):
        warnings.simplefilter("always", UserWarning)
        yield shown
    shown.complaints += [str(w.message) for w in caught if w.category is not DeprecationWarning]
    shown.complaints += stderr.getvalue().splitlines()


def execute(source, namespace):
    """Run one cell as IPython would, and return its last expression's value."""
    namespace.setdefault("In", []).append(source)
    cell = ast.parse(source)
    last = cell.body.pop().value if isinstance(cell.body[-1], ast.Expr) else ast.Constant(None)
    exec(ast.unparse(cell), namespace)
    return eval(ast.unparse(last), namespace)


def run(sources, stills=True, **values):
    """Run cells, with these values after the first as papermill sets them. Gives the namespace."""
    parameters, *rest = sources
    passed = "".join(f"{name} = {value!r}\n" for name, value in values.items())
    namespace = {}
    for source in (parameters, f"# Parameters\n{passed}pass", *rest):
        value = execute(source, namespace)
        if stills and hasattr(value, "_repr_mimebundle_"):
            value._repr_mimebundle_()  # which draws an explorer's still
    return namespace


def names_in(node, use):
    """Those that are read, or stored, but for a comprehension's own."""
    loops = [n.target for n in ast.walk(node) if isinstance(n, ast.comprehension)]
    own = {n.id for target in loops for n in ast.walk(target) if isinstance(n, ast.Name)}
    return {n.id for n in ast.walk(node) if isinstance(n, ast.Name) and type(n.ctx) is use} - own


def _reads(statement):
    """The global names that it reads. A function's arguments are none."""
    names = names_in(statement, ast.Load)
    if not isinstance(statement, ast.FunctionDef):
        return names
    own = {argument.arg for argument in statement.args.args}
    return names - own | names_in(statement.args, ast.Load)


def _reads_and_writes(sources):
    trees = [ast.parse(source) for source in sources]
    writes = [
        names_in(tree, ast.Store) | {node.name for node in tree.body if hasattr(node, "name")}
        for tree in trees
    ]
    reads = [set().union(*map(_reads, tree.body)) for tree in trees]
    return [read - own for read, own in zip(reads, writes, strict=True)], writes


def with_needs(sources, places):
    """The cells at these places, and those that they need, in order."""
    (reads, writes), kept = _reads_and_writes(sources), set(places)
    for i in reversed(range(len(sources))):
        if i in kept:
            for name in reads[i]:
                kept.update([j for j in range(i) if name in writes[j]][-1:])
    return [sources[i] for i in sorted(kept)]


def affected(sources, names):
    """The cells that a change of these names can reach, and those that they need, in order."""
    reads, writes = _reads_and_writes(sources)
    changed, reached = set(names), set()
    for i, source in enumerate(sources):
        if reads[i] & changed or "import " in source:
            reached.add(i)
            changed |= writes[i]
    return with_needs(sources, reached)
