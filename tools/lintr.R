# Runs lintr on every R file of the project, and fails if it finds anything.
files <- system2(
  "git", c("ls-files", "--cached", "--others", "--exclude-standard", "'*.R'"),
  stdout = TRUE
)
lints <- unlist(lapply(files, lintr::lint), recursive = FALSE)
for (lint in lints) print(lint)
quit(status = as.integer(length(lints) > 0))
