"""A rerun's report, as HTML and as LaTeX. A zip carries this, so it uses only what a zip installs.

``record`` is what a rerun hands over, and ``contents`` says what the report holds, in Markdown.
``as_html`` and ``as_latex`` set that.
"""
