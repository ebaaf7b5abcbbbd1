# What `make conda-package` needs.
channels:
  - conda-forge
  - nodefaults
dependencies:
  - rattler-build
