exports_files([
    "LICENSE",
    "docs/c-api.md",
])
