# Every figure of "Smoothing of the higher-order Stokes phenomenon". Run `snakemake --cores 8`.

from snakemake.utils import min_version

min_version("9.27")


report: "workflow/report/overview.rst"


include: "workflow/rules/setup.smk"
include: "workflow/rules/figures.smk"
include: "workflow/rules/verify.smk"


localrules:
    all,
    tables,
    figures,


rule all:
    default_target: True
    input:
        all_pictures(),
        all_tables(),


rule tables:
    input:
        all_tables(),


rule figures:
    input:
        all_pictures(),
