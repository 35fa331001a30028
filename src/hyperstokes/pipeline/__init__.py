"""What the Snakemake workflow is made of: the figure list, the tables, and the running of a compute job."""
