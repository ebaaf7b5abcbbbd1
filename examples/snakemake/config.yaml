# A folder with one file of unaligned FASTA for each locus, and the endings of those files.
loci: loci
extensions: [.fa, .fas, .fasta, .fna]

# Where everything is written.
results: results

# A new file reruns one shard in this many. Changing the number reruns them all, but not MAFFT.
shards: 64

# Which part of a header is the taxon. Not "auto": each shard sees only its own files, and all
# must choose alike. Use first-word if a description follows each name.
names: whole

# More flags for mafft, for `farris infer` on each shard, and for `farris tree`.
mafft: --auto
reading: ""
estimating: ""
