# For each figure of the catalogue: a compute rule, a plot rule, and two names to ask for it by.

for figure in FIGURES.values():

    rule:
        name:
            f"compute_{figure.stem}"
        input:
            script=script("compute", figure.stem),
            sources=imported_by(script("compute", figure.stem)),
            parameters=PROJECT.parameters(figure.name),
        output:
            table_in_report(f"data/{{variant}}{figure.stem}.parquet"),
        log:
            f"logs/{{variant}}compute_{figure.stem}.log",
        conda:
            "../../environment.yml"
        shell:
            COMPUTE

    rule:
        name:
            f"plot_{figure.stem}"
        input:
            script=script("plot", figure.stem),
            sources=imported_by(script("plot", figure.stem)),
            style=PROJECT.style,
            table=f"data/{{variant}}{figure.stem}.parquet",
        output:
            pictures_in_report(
                f"figures/{{variant}}{figure.stem}", figure.stem, f"Figure {figure.number:02}: {figure.name}"
            ),
        log:
            f"logs/{{variant}}plot_{figure.stem}.log",
        conda:
            "../../environment.yml"
        shell:
            PLOT

    for target in (figure.name, figure.stem):

        rule:
            name:
                target
            input:
                PROJECT.pictures(figure.name),
                PROJECT.tables(figure.name),
            localrule: True


rule compute_ode_stokes_multipliers:
    input:
        script=script("compute", "ode_stokes_multipliers"),
        sources=imported_by(script("compute", "ode_stokes_multipliers")),
    output:
        table_in_report("data/ode_stokes_multipliers.parquet"),
    log:
        "logs/compute_ode_stokes_multipliers.log",
    conda:
        "../../environment.yml"
    shell:
        COMPUTE_FIXED


rule compute_telegraph_integrals:
    input:
        script=script("compute", "telegraph_integrals"),
        sources=imported_by(script("compute", "telegraph_integrals")),
        parameters=PROJECT.parameters("steepest_descent"),
    output:
        table_in_report("data/{variant}telegraph_integrals.parquet"),
    log:
        "logs/{variant}compute_telegraph_integrals.log",
    conda:
        "../../environment.yml"
    shell:
        COMPUTE
