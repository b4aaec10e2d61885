"""A symbolic audit of the formulas, tables and claims of arXiv:1910.06933."""

VERSION = "arXiv:1910.06933v4 (2 May 2022)"
