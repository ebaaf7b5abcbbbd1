#!/bin/bash
# Runs each libFuzzer target under ASan and UBSan, all at once.
# Usage: tests/fuzz/run.sh SECONDS FOLDER [TARGET...]. FOLDER gets the corpora, logs and findings.
# Needs the Debian packages clang-16 and libclang-rt-16-dev.
set -euo pipefail
seconds=$1
folder=$(realpath -m "$2")
shift 2
targets=("$@")
[ $# -gt 0 ] || targets=(archive clustal fasta gene_trees maf map newick nexus partitions phylip rad vcf)
cd "$(dirname "$0")/../.."

seed() {
  mkdir -p "$folder/$1"
  cat > "$folder/$1/seed-$2"
}
fasta='_R_a 8 bp\nACGT-N\nRY\n>uce-1_b |uce-1\nacgu..ac\n>c\nACGTACGA\n'
row=ACGTTGCAACGTACGGTACA
printf '%b' "$fasta" | seed fasta 1
printf '%b' "a\n$row\n>b\n$row\n>c\nA$row\n>a\nC$row\n>d\nAC\n>e\nAG\n>a\nAT\n" | seed fasta 2
printf '2 8\nHomo sapieACGT\nPan       ..GA\n\nACGT\nAC.T\n2 4\nx^a ACGT\ny^a AC\nGT\n' | seed phylip 1
printf '%s\n' "begin taxa; dimensions ntax=2; end; begin characters; dimensions nchar=6;" \
  "format datatype=dna interleave missing=0 matchchar=:; matrix [a [b]]" "'a b' A{AG}0" "c .:(CT)" \
  "a_b ACG" "c ACT" "; end; begin sets; charset x=1-.\\3; charset y=2-6\\3 3-6\\3; charset z=x y; end;" |
  seed nexus 1
printf 'begin data; dimensions ntax=2 nchar=4; matrix\na AC\nGT b ACGA;\nend;\n#NEXUS\n' | seed nexus 2
printf '\na ACGT 4\nb AC-T\n  ** *\n\na AC\nb AG\n' | seed clustal 1
printf 'a score=1\ns a.1 5 4 + 99 ACGT\ns b.2 1 3 - 9 AC-T\ni b N\n\na\ns a.1 9 1 + 99 A\ns a.2 9 1 + 99 C\n' | seed maf 1
printf '>a ACGT\n>b ACGA\n//  -|1|\nc AC\nd AT\n//\n' | seed rad 1
printf '%b' '#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\ta\tb\tc\n' \
  '1\t5\t.\tA\tC,*\t.\tPASS\t.\tGT:PS:FT\t0|1:5\t2/1/.\t1:.:low\n' \
  '1\t20\t.\tAT\tGC,A,<DEL>\t.\t.\t.\tGT\t1|0\t./.\t0/3\n2\t1\t.\tA\t.\t.\tq\t.\tDP\t1\t2\t3\n' |
  seed vcf 1
printf 'sample,species\n"a",x\nb;y\nc\td e\n' | seed map 1
printf 'x:a,b\ny:c\n' | seed map 2
printf 'x 2 a b\ny 1 c\n' | seed map 3
printf 'DNA, a = 1-30, 41-50\nGTR+G, b = 51-99\\3\nGTR, c = 52-99/3\nd,100,120\n' | seed partitions 1
printf '#nexus\nbegin sets; charset a = 1-9; charset b = 10-.\\3; charset c = a b; end;\n' | seed partitions 2
printf "((a:1,'b''c':2e-3)0.9:1[&rate=1],d)r;" | seed newick 1
printf '%s\n' "g1 ((a:1,'b c':2e-3)80/95:1,(d,e)[&prob=0.5]:0[7],f);(a,b)" "(a,(b,c)0)" | seed gene_trees 1
printf '%s\n' "#NEXUS begin taxa; taxlabels a b c; end; begin trees; translate 1 a, 2 'b';" \
  "tree * gen.1 = [&U] (1:1,(2,3)0.9); utree t = (a,b,c); end;" | seed gene_trees 2
printf '%s\n' "begin data; dimensions ntax=2 nchar=4; format equate=\"R=A Z={CT}\" matchchar=*;" \
  "eliminate 1; matrix a ACRZ b **GT; end; begin paup; exset * x (vector) = 0100;" \
  "taxset t = 1-2; delete t; restore a / only; exclude 3; include all; end;" | seed nexus 3
printf '>%b' "$fasta" | gzip | seed archive 1
printf '>%b' "$fasta" | zstd -q | seed archive 2
printf '>%b' "$fasta" | sed 's/$/\r/' | iconv -f utf-8 -t utf-16 | seed archive 3

if [ -z "${FUZZERS:-}" ]; then
  bazel build --config=fuzz "${targets[@]/#///tests/fuzz:}"
  FUZZERS=$(bazel info --config=fuzz bazel-bin)/tests/fuzz
fi
jobs=()
for target in "${targets[@]}"; do
  (time "$FUZZERS/$target" -max_total_time="$seconds" -max_len=2048 -timeout=120 -rss_limit_mb=1024 \
    -print_final_stats=1 -artifact_prefix="$folder/$target-" "$folder/$target") &> "$folder/$target.log" &
  jobs+=($!)
done
status=0
for i in "${!jobs[@]}"; do
  wait "${jobs[i]}" || status=1
  echo "${targets[i]}: $(grep -E '^(SUMMARY|stat::number_of_executed|real|user|sys)' "$folder/${targets[i]}.log" | xargs)"
done
exit $status
