"""A plot job with a straight line to draw."""

import pyarrow.parquet as pq
from matplotlib.figure import Figure

job = globals()["snakemake"]
table = pq.ParquetFile(job.input[0]).read().to_pydict()
figure = Figure()
figure.subplots().plot(table["x"], table["y"])
for path in job.output:
    figure.savefig(path)
