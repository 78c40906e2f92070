site_name: dpsym
use_directory_urls: false
theme:
  name: material
  font: false
  features: [navigation.sections]
hooks: [tools/site_hooks.py]
extra_css: [site.css]
validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn
markdown_extensions:
  - tables
  - toc: {permalink: true}
  - pymdownx.superfences
  - pymdownx.arithmatex: {generic: true}
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            docstring_style: google
            extensions: [tools/site_hooks.py:FencedExamples]
            filters: ["!^_", "^__call__$"]
            inherited_members: true
            members_order: source
            merge_init_into_class: true
            show_bases: false
            show_root_heading: true
            show_root_full_path: false
            show_source: false
            heading_level: 3
nav:
  - Home: index.md
  - getting-started.md
  - Mathematics:
      - notation.md
      - equations.md
      - paper.md
  - Proofs:
      - language.md
      - verdicts.md
      - all-n.md
      - coq.md
  - Numbers:
      - numerics.md
      - shocks.md
      - solvers.md
      - files.md
  - export.md
  - Reference:
      - cli.md
      - api.md
      - limits.md
      - benchmarks.md
      - architecture.md
