"""The claims, a module for each part of the paper. Each module has a `SECTION`, and is one job of `snakemake verify`."""
