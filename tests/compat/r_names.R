# Prints the public names of the R package, with their arguments, one on each line.
library(farris)

show <- function(name, definition) {
  defaults <- vapply(formals(definition), function(value) paste(deparse(value), collapse = ""), "")
  arguments <- paste0(names(defaults), ifelse(nzchar(defaults), "=", ""), defaults)
  cat(name, "(", paste(arguments, collapse = ", "), ")\n", sep = "")
}

for (name in sort(getNamespaceExports("farris"))) show(name, get(name))
for (generic in c("print", "summary")) {
  show(paste0(generic, ".farris_engine"), getS3method(generic, "farris_engine"))
}

loci <- farris_simulate(5, taxa = 4, sites = 100)
warned <- tryCatch(farris_infer(loci), warning = identity)
failed <- tryCatch(farris_infer("missing"), error = identity)
tree <- suppressWarnings(farris_infer(loci))
cat(
  paste("loci attribute", names(attributes(loci))),
  paste0("tree$", names(tree)),
  paste0("tree$farris$", names(tree$farris)),
  paste("tree is", class(tree)),
  paste("warning is", class(warned)),
  paste("error is", class(failed)),
  paste0("error$", names(failed)),
  sep = "\n"
)
