# For each folder under scripts/: a rule for its table, one for each side table, and one for its pictures.

for figure in PROJECT.figures:
    logs = f"logs/{{variant}}{figure.group}/" if figure.group else "logs/{variant}"
    for stem in [figure.stem, *(side.name for side in figure.side_tables)]:
        base = f"{{variant}}{figure.base(stem=stem)}"

        rule:
            name:
                f"compute_{stem}"
            input:
                unpack(PROJECT.compute_inputs(base)),
            output:
                table_in_report(f"data/{base}.parquet", stem),
            log:
                f"{logs}compute_{stem}.log",
            wildcard_constraints:
                variant=PROJECT.variants_of(figure, stem),
            group:
                PROJECT.group(base)
            conda:
                ENVIRONMENT
            resources:
                mem_mb=growing(figure.cost.mem_mb),
                runtime=PROJECT.minutes(base),
            shell:
                COMPUTE

    base = f"{{variant}}{figure.base()}"

    rule:
        name:
            f"plot_{figure.stem}"
        input:
            unpack(PROJECT.plot_inputs(base)),
        output:
            pictures_in_report(f"figures/{base}", figure.title),
        log:
            f"{logs}plot_{figure.stem}.log",
        wildcard_constraints:
            variant=PROJECT.variants_of(figure),
        group:
            PROJECT.group(base)
        conda:
            ENVIRONMENT
        resources:
            mem_mb=growing(figure.cost.mem_mb),
            runtime=growing(5),
        shell:
            PLOT
