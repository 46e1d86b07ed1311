title: Guarding a Network at Random
author: the rmvci-lite developers
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [".*", "_build", "build", "**/.ipynb_checkpoints"]
bibtex_bibfiles: [book/references.bib]

execute:
  execute_notebooks: cache  # book/_ext/execution.py ties the cache to the package
  run_in_temp: true
  stderr_output: error
  timeout: 300

parse:
  myst_enable_extensions: [amsmath, colon_fence, dollarmath]

latex:
  latex_engine: xelatex
  use_jupyterbook_latex: false
  latex_documents:
    targetname: book.tex

sphinx:
  extra_extensions: [sphinx.ext.autodoc, sphinx.ext.napoleon, sphinx.ext.viewcode]
  local_extensions:
    api_links: book/_ext
    execution: book/_ext
    formulas: book/_ext
    offline: book/_ext
    printing: book/_ext
  recursive_update: true
  config:
    language: en
    add_module_names: false
    autodoc_member_order: bysource
    autodoc_typehints: none
    default_role: code
    napoleon_use_rtype: false
    bibtex_default_style: plain
    html_show_search_summary: false  # a page opened from disk may not fetch them
    html_static_path: [book/_static]
    html_css_files: [book.css]
    html_theme_options:
      navbar_persistent: []  # or else the phone's menu is dead
      home_page_in_toc: true
    nb_execution_raise_on_error: true
    nb_execution_show_tb: true
    nb_ipywidgets_js: {}
    nb_merge_streams: true
    nb_code_prompt_show: "Show the code"
    nb_code_prompt_hide: "Hide the code"
    latex_elements:
      papersize: a4paper
      extraclassoptions: openany,oneside
      makeindex: ""
      printindex: ""
      sphinxsetup: verbatimwithframe=false
      preamble: |
        \setcounter{secnumdepth}{-1}
        \setcounter{tocdepth}{0}
        \usepackage{needspace}
        \AddToHook{env/savenotes/begin}{\footnotesize}  % tables
        \AddToHook{env/sphinxadmonition/before}{\Needspace{6\baselineskip}}
        % The list follows the bibliography's own page, so it needs no second heading.
        \renewenvironment{sphinxthebibliography}[1]
          {\renewcommand{\chapter}[2]{}\begin{thebibliography}{#1}}
          {\end{thebibliography}}
      tableofcontents: |
        \renewcommand{\contentsname}{Contents}\sphinxtableofcontents\chapter{Preface}
      fvset: \fvset{fontsize=\footnotesize}
    latex_domain_indices: false
    latex_use_xindy: false
