# `make conda-package` builds this from the folder that `make dist` leaves. That build has its
# libraries linked in, so the package puts no constraint on an environment's Abseil or zstd.
package:
  name: farris
  version: ${{ env.get("FARRIS_VERSION") }}

source:
  path: ../../build/portable
  use_gitignore: false

build:
  number: 0
  # Installers keep packages by name, and would reuse an earlier build that had the same one.
  string: h${{ env.get("FARRIS_BUILD") }}_0
  script: cp -R bin include lib share "$PREFIX"
  dynamic_linking:
    # The command already finds its library relative to itself.
    binary_relocation: false

requirements:
  run:
    - __glibc >=2.17

tests:
  - script:
      - farris simulate --taxa 6 --loci 50 -o loci
      - farris infer loci

about:
  summary: A rooted species tree from sequences, SNPs or gene trees, one locus at a time
  license: MIT AND Apache-2.0 AND BSD-2-Clause AND BSD-3-Clause AND Zlib
  license_file: share/doc/farris/
