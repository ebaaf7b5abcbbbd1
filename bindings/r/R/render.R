farris_render <- function(engine, formats, ...) {
  rendered <- .External(c_render, settings(...), engine, utf8(formats, "a format"))
  warn(rendered$record$warnings)
  advice <- rendered$record$listing_advice
  if (nzchar(advice) && any(formats %in% c("gene_trees", "loci_table", "masked"))) warn(advice)
  structure(rendered$texts, names = formats)
}
