title: Guarding a Network at Random
author: the rmvci-lite developers
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [".*", "_build", "build", "node_modules", "**/.ipynb_checkpoints"]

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
    boxes: book/_ext
    cell_links: book/_ext
    diagram: book/_ext
    download: book/_ext
    equations: book/_ext
    execution: book/_ext
    folds: book/_ext
    formulas: book/_ext
    lecture: book/_ext
    mentions: book/_ext
    offline: book/_ext
    previews: book/_ext
    printing: book/_ext
    repository: book/_ext
    searching: book/_ext
  recursive_update: true
  config:
    language: en
    add_module_names: false
    autodoc_member_order: bysource
    autodoc_typehints: none
    default_role: code
    napoleon_use_rtype: false
    myst_heading_anchors: 3
    html_static_path: [book/_static]
    html_css_files: [book.css]
    html_js_files: [[phones.js, {defer: defer}]]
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
        \newcommand{\lt}{<}\newcommand{\gt}{>}  % MathJax has these, and LaTeX does not
        \AddToHook{env/savenotes/begin}{\footnotesize}  % tables
        \AddToHook{env/sphinxadmonition/before}{\Needspace{6\baselineskip}}
        % One colour for each kind of box; book.css has the same ones.
        \newcommand{\boxkind}[2]{%
          \definecolor{#1}{HTML}{#2}\colorlet{#1-pale}{#1!12}%
          \newenvironment{sphinxclassrmvci-#1}{\sphinxsetup{
            div.note_border-TeXcolor=#1, div.note_background-TeXcolor=white,
            div.note_title-background-TeXcolor=#1-pale,
            div.note_title-foreground-TeXcolor=black, div.note_title-icon={}}}{}}
        \boxkind{result}{0072B2}\boxkind{definition}{7B52AB}\boxkind{algorithm}{D55E00}
        \boxkind{exercise}{009E73}\boxkind{cited}{A67C00}\boxkind{assumed}{B8407E}
        \boxkind{remark}{777777}
        \newenvironment{sphinxclassrmvci-details}
          {\par\footnotesize\fvset{fontsize=\scriptsize}}{\par}
      tableofcontents: |
        \renewcommand{\contentsname}{Contents}\sphinxtableofcontents\chapter{Preface}
      fvset: \fvset{fontsize=\footnotesize}
    latex_domain_indices: false
    latex_use_xindy: false
