library(farris)

arguments <- commandArgs(trailingOnly = TRUE)
pairs <- arguments[-(1:3)]
settings <- structure(as.list(sub("^[^=]*=", "", pairs)), names = sub("=.*", "", pairs))
files <- sort(list.files(arguments[[1]], full.names = TRUE), method = "radix")
show_tree <- function(tree) writeLines(tree$farris$newick, useBytes = TRUE)

# ape::read.FASTA() would take a ">" within a name for a new record.
read_dnabin <- function(file) {
  lines <- readLines(file)
  is_header <- startsWith(lines, ">")
  rows <- tapply(lines[!is_header], cumsum(is_header)[!is_header], paste, collapse = "")
  sites <- do.call(rbind, strsplit(tolower(rows), ""))
  rownames(sites) <- sub(">", "", lines[is_header])
  ape::as.DNAbin(sites)
}

show_tree(do.call(farris_infer, c(list(arguments[[1]]), settings)))
loci <- lapply(files, read_dnabin)
show_tree(do.call(farris_infer, c(list(loci), settings)))

engine <- do.call(farris_engine, settings)
farris_add_files(engine, files[-seq_len(length(files) %/% 2)])
farris_merge(engine, farris_load(arguments[[2]]))
farris_save(engine, arguments[[3]])
show_tree(farris_estimate(engine))
