"""Builds, checks and publishes the book. None of it is part of mls_lib.

``running`` executes the chapters, ``site`` writes the pages, and ``publish`` makes what readers
take away. ``book``, ``notebooks``, ``lab``, ``verify``, ``pdf``, ``archive``, ``edition``,
``deploy``, ``install``, ``lint``, ``ranges``, ``served`` and ``wheels`` are commands, run with
``python -m``.
"""

from tooling._released import MOVED as MOVED
