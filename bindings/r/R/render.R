farris_render <- function(engine, formats, ...) {
  texts <- .External(c_render, settings(...), engine, utf8(formats, "a format"))
  structure(texts, names = formats)
}
