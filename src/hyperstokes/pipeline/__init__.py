"""From a config to tables, pictures and LaTeX, through Snakemake or in this process."""
