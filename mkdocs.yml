# The manual as a searchable site: `mkdocs serve`, or `mkdocs build`, which writes build/site.
site_name: hullfatigue
site_dir: build/site
strict: true
use_directory_urls: false
hooks: [.ci/site_files.py]
theme: {name: readthedocs, highlightjs: false, navigation_depth: 2}
extra_css: [docs/site.css]
validation: {anchors: warn, unrecognized_links: warn, absolute_links: warn}

nav:
  - Home: README.md
  - Tutorial:
      - docs/tutorial.md
  - How-to guides:
      - docs/guides/aluminium-ferry.md
      - docs/guides/tanker.md
      - docs/guides/own-model.md
      - docs/guides/side-hull-study.md
  - Reference:
      - docs/running.md
      - docs/config.md
      - docs/structure.md
      - docs/seas.md
      - docs/welds.md
      - docs/report.md
      - docs/design.md
      - docs/studies.md
      - docs/hulls.md
      - docs/decks.md
      - docs/sesam.md
      - docs/toolbox.md
      - docs/tables.md
      - docs/keys.md
      - docs/python.md
      - docs/glossary.md
  - Theory:
      - docs/method.md
      - docs/springing.md
      - docs/cracking.md
      - docs/validation.md
      - docs/performance.md
  - Working on the code:
      - docs/architecture.md
      - CONTRIBUTING.md
