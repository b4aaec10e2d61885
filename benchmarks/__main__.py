"""Print every benchmark. docs/benchmarks.md explains the methods."""

import os
import platform

from benchmarks import building, dynamics, explorers, finite, loading, race, rerun, simplex, steady

print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
for benchmark in (steady, dynamics, simplex, race, finite, explorers, loading, building, rerun):
    print()
    benchmark.report()
