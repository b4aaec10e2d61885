title: "Multilevel selection: an executable companion"
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [.venv, .cache, ".*_cache", .hypothesis, docs, tooling]

# The one place for the repository's address, such as https://github.com/OWNER/NAME.
# Once it is set, each chapter gets Binder and Colab buttons.
repository:
  url: ""
  branch: main

# Every build runs every notebook under papermill, in tooling/site/extension.py, and hands Sphinx the result.
execute:
  execute_notebooks: "off"
  stderr_output: warn

parse:
  myst_enable_extensions: [colon_fence, dollarmath]

bibtex_bibfiles: [book/references.bib]

sphinx:
  local_extensions:
    tooling.site.extension: .
  recursive_update: true
  config:
    # Jupyter Book's list without sphinx_thebe, which throws a script error on every page.
    extensions:
      - sphinx_togglebutton
      - sphinx_copybutton
      - myst_nb
      - jupyter_book
      - sphinx_comments
      - sphinx_external_toc
      - sphinx_design
      - sphinx_book_theme
      - sphinx.ext.autodoc
      - sphinx.ext.napoleon
      - sphinx.ext.viewcode
      - sphinxcontrib.bibtex
      - tooling.site.extension
    language: en
    # From an example with prompts, the copy button takes only what is typed at them.
    copybutton_prompt_text: '>>> |\.\.\. '
    copybutton_prompt_is_regexp: true
    default_role: code
    autodoc_member_order: bysource
    autodoc_typehints: none
    napoleon_use_param: false
    bibtex_reference_style: author_year
    bibtex_default_style: plain
    myst_heading_anchors: 3
    nb_custom_formats:
      .md: [nbformat.reads, {as_version: 4}]
    nb_render_markdown_format: myst
    # The build typesets the formulas and adds its own widget script; see docs/site.md.
    nb_ipywidgets_js: {}
    myst_update_mathjax: false
    templates_path: [tooling/site/templates]
    html_static_path: [book/_static]
    html_css_files: [book.css]
    html_js_files: [site.js, previews.js]
    html_context: {default_mode: auto}
    html_theme_options: {use_fullscreen_button: false}
