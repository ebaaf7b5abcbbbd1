species_tree <- "(((a:1,b:1):1,c:2):1,((d:1,e:1):1,f:2):1);"
loci <- farris_simulate(200, species_tree = species_tree, sites = 500, seed = 1)

quietly <- function(expression) suppressWarnings(expression, classes = "farris_warning")
newick_of <- function(loci, ...) quietly(farris_infer(loci, ...))$farris$newick
expected <- newick_of(loci)

write_loci <- function(loci) {
  folder <- tempfile()
  dir.create(folder)
  for (i in seq_along(loci)) ape::write.FASTA(loci[[i]], file.path(folder, paste0(i, ".fa")))
  folder
}

renamed <- function(loci, labels) lapply(loci, `rownames<-`, labels)
