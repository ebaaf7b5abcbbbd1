# A record joins its lists of taxa end to end, and gives their sizes beside them.
taxon_lists <- function(record, key) {
  sizes <- record[[paste0(key, "_sizes")]]
  unname(split(record[[key]], rep(seq_along(sizes), sizes)))
}

# `number` gives ape's number for each of the library's nodes.
branch_table <- function(record, number) {
  table <- data.frame(node = number[record$node + 1])
  table$taxa <- taxon_lists(record, "taxa")
  table$support <- record$support
  table$concordance <- matrix(record$concordance, ncol = 3, byrow = TRUE)
  table$loci <- record$loci
  table$coalescent_length <- record$coalescent_length
  table
}

affinity_table <- function(record) {
  table <- data.frame(p = record$p, excess = record$excess)
  table$a <- taxon_lists(record, "a")
  table$b <- taxon_lists(record, "b")
  table[c("a", "b", "p", "excess")]
}
