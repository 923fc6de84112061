"""Sphinx settings for the manual's site."""

import bff_adapters

project = "bff_adapters"
release = bff_adapters.__version__

extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.autosummary", "numpydoc"]
templates_path = ["_templates"]
exclude_patterns = ["_build"]
myst_heading_anchors = 3

# The docstrings give the types in words, which read better than overloads do.
autodoc_typehints = "none"
default_role = "py:obj"
numpydoc_show_class_members = False

html_theme = "sphinx_book_theme"
html_title = f"{project} {release}"
html_show_copyright = False
html_theme_options = {
    "use_download_button": False,
    "footer_content_items": [],
    "navbar_persistent": [],
}
html_static_path = ["_static"]
html_css_files = ["site.css"]
