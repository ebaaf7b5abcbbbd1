import sys
from pathlib import Path

import farris
from Bio.SeqIO.FastaIO import SimpleFastaParser

folder, half, output, *pairs = sys.argv[1:]
options = dict(pair.split("=", 1) for pair in pairs)
files = sorted(Path(folder).iterdir())

print(farris.infer(folder, **options))
print(farris.infer((dict(SimpleFastaParser(file.open())) for file in files), **options))

engine = farris.Engine(**options)
engine.add_files(files[len(files) // 2 :])
engine.merge(farris.Engine.load(half))
engine.save(output)
print(engine.estimate())
