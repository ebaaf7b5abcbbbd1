# Marks the package that holds the project's Starlark helpers.
