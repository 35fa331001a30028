"""The claims, a module for each part of the paper. Each has a `SECTION`, and is one job of `snakemake verify`."""
