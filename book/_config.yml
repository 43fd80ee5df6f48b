title: Granger causality in fMRI
author: the gcbook developers
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [generated/*]

execute:
  execute_notebooks: "off"  # papermill executes

parse:
  myst_enable_extensions: [amsmath, colon_fence, deflist, dollarmath, linkify]

html:
  use_multitoc_numbering: false

launch_buttons:
  notebook_interface: jupyterlab
  binderhub_url: ""

bibtex_bibfiles:
  - references.bib

sphinx:
  config:
    # In place of Jupyter Book's own list, whose Thebe script throws an error on every page.
    extensions:
      - jupyter_book
      - myst_nb
      - sphinx-mathjax-offline
      - sphinx.ext.autodoc
      - sphinx.ext.napoleon
      - sphinx_book_theme
      - sphinx_comments
      - sphinx_copybutton
      - sphinx_external_toc
      - sphinxcontrib.bibtex
    html_use_index: false
    html_domain_indices: false
    html_title: Granger causality in fMRI
    html_theme_options:
      navbar_persistent: []
      home_page_in_toc: true
      use_download_button: true
    myst_heading_anchors: 3
    myst_linkify_fuzzy_links: false
    autodoc_typehints: none
    autodoc_member_order: bysource
    napoleon_custom_sections: [[Attributes, params_style]]
    napoleon_use_param: false  # or parameters that share a description would each repeat it
    napoleon_use_rtype: false
    bibtex_reference_style: author_year
    bibtex_default_style: plain
    default_role: literal
    add_module_names: false
    toc_object_entries_show_parents: hide
