# Python, Pango and filing-gen in one environment, on any system and with no administrator. The README has the commands.
name: filing-gen
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python>=3.11,<3.14
  - pango
  - pip
  - pip:
      - -e .[dev]
