"""A compute job with nothing to compute."""

import flint
import mpmath
import pyarrow as pa
import pyarrow.parquet as pq

pq.write_table(
    pa.table({"x": [0.0, 1.0], "y": [float(flint.arb(1)), float(mpmath.mpf(2))]}), globals()["snakemake"].output[0]
)
