"""All that exists only for programs written against earlier releases.

The audit itself uses neither ``cells`` nor ``rational``, nor any of the old addresses below.
"""

MOVED = {
    "audit.calculus": "audit.theory.calculus",
    "audit.cells": "audit._released.cells",
    "audit.checks": "audit.proving.checks",
    "audit.claims": "audit.paper.claims",
    "audit.derivation": "audit.theory.derivation",
    "audit.entries": "audit.paper.entries",
    "audit.equations": "audit.paper.equations",
    "audit.equations.assortment": "audit.paper.equations.assortment",
    "audit.equations.direct": "audit.paper.equations.direct",
    "audit.equations.indirect": "audit.paper.equations.indirect",
    "audit.equations.model": "audit.paper.equations.model",
    "audit.equations.other_regarding": "audit.paper.equations.other_regarding",
    "audit.equations.steady_states": "audit.paper.equations.steady_states",
    "audit.examples": "audit.errata.examples",
    "audit.glossary": "audit.latex.glossary",
    "audit.logic": "audit.proving.logic",
    "audit.moved": "audit._released.forwarding",
    "audit.prover": "audit.proving.prover",
    "audit.rational": "audit._released.rational",
    "audit.reader": "audit.latex.reader",
    "audit.retired": "audit._released",
    "audit.retired.cells": "audit._released.cells",
    "audit.retired.rational": "audit._released.rational",
    "audit.symbols": "audit.theory.symbols",
    "audit.tables": "audit.paper.tables",
    "audit.tokens": "audit.latex.tokens",
}
