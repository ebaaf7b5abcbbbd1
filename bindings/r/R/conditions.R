fail <- function(message, status = "invalid_argument", file = NA_character_, line = NA_real_) {
  classes <- c(paste0("farris_", status), "farris_error")
  stop(errorCondition(message, status = status, file = file, line = line, class = classes))
}

# Called from C, with the status's name, the message and the file.
library_failed <- function(details, line) {
  fail(
    details[[2]], details[[1]],
    file = if (nzchar(details[[3]])) details[[3]] else NA_character_,
    line = if (line > 0) line else NA_real_
  )
}

warn <- function(messages) {
  for (text in messages) warning(warningCondition(text, class = "farris_warning"))
}

# The notes, warnings and skipped inputs of a record, with one row for each.
diagnostics <- function(record) {
  known <- function(values, absent) replace(values, values == absent, NA)
  data.frame(
    kind = record$diagnostic_kinds,
    severity = record$diagnostic_severities,
    text = record$diagnostic_texts,
    advice = known(record$diagnostic_advice, ""),
    file = known(record$diagnostic_files, ""),
    line = known(record$diagnostic_lines, 0)
  )
}

announce <- function(report) {
  for (note in report$notes) message(note)
  warn(sprintf("skipped: %s", report$skipped_messages))
  unlisted <- report[["skipped"]] - length(report$skipped_messages)
  if (unlisted > 0) warn(sprintf("skipped %.0f more bad inputs", unlisted))
  warn(report$warnings)
}
