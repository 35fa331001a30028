# `snakemake verify`: the ledger of claims, a second opinion on the tables, and two figures beyond the paper.

GROUPS = claim_groups()
REVIEWED = [
    path.removeprefix("data/").removesuffix(".parquet") for path in all_tables() if Path(path).stem not in SKETCHES
]


rule judge_claims:
    input:
        script=script("verify", "claims"),
        sources=lambda wildcards: imported_by(script("verify", "claims"), GROUPS[wildcards.group]),
    output:
        "data/verify/claims/{group}.parquet",
    log:
        "logs/verify/claims/{group}.log",
    conda:
        "../../environment.yml"
    shell:
        job_command("{wildcards.group:q} {output:q}")


rule second_opinion:
    input:
        script=script("verify", "second_opinion"),
        sources=imported_by(script("verify", "second_opinion")),
        table="data/{table}.parquet",
    output:
        "data/verify/second_opinion/{table}.parquet",
    log:
        "logs/verify/second_opinion/{table}.log",
    conda:
        "../../environment.yml"
    shell:
        job_command("{input.table:q} {output:q}")


for name, parts in {"claims": list(GROUPS), "second_opinion": REVIEWED}.items():

    rule:
        name:
            f"join_{name}"
        input:
            script=script("verify", "concatenate"),
            parts=[f"data/verify/{name}/{part}.parquet" for part in parts],
        output:
            table_in_report(f"data/{name}.parquet"),
        log:
            f"logs/verify/join_{name}.log",
        conda:
            "../../environment.yml"
        shell:
            job_command("{output:q} {input.parts:q}")


rule ledger_page:
    input:
        script=script("verify", "ledger_page"),
        sources=imported_by(script("verify", "ledger_page")),
        tables=["data/claims.parquet", "data/second_opinion.parquet"],
    output:
        report(
            "data/verify/ledger.html",
            caption="../report/ledger.rst",
            category="Ledger",
            labels={"page": "Every claim"},
        ),
    log:
        "logs/verify/ledger_page.log",
    conda:
        "../../environment.yml"
    shell:
        job_command("{input.tables:q} {output:q}")


for name in EXTRA_FIGURES:

    rule:
        name:
            f"compute_{name}"
        input:
            script=script("compute", name),
            sources=imported_by(script("compute", name)),
        output:
            table_in_report(f"data/extra/{name}.parquet"),
        log:
            f"logs/extra/compute_{name}.log",
        conda:
            "../../environment.yml"
        shell:
            COMPUTE_FIXED

    rule:
        name:
            f"plot_{name}"
        input:
            script=script("plot", name),
            sources=imported_by(script("plot", name)),
            style=PROJECT.style,
            table=f"data/extra/{name}.parquet",
        output:
            pictures_in_report(f"figures/extra/{name}", name, f"Beyond the paper: {name}"),
        log:
            f"logs/extra/plot_{name}.log",
        conda:
            "../../environment.yml"
        shell:
            PLOT


rule extra:
    input:
        expand("figures/extra/{name}.{kind}", name=EXTRA_FIGURES, kind=PROJECT.formats),
    localrule: True


# It has no output, so the summary is printed, and a failure stays one, each time it is asked for.
rule verify:
    input:
        rules.extra.input,
        rules.ledger_page.output,
        script=script("verify", "summary"),
        tables=rules.ledger_page.input.tables,
    log:
        "logs/verify/summary.log",
    localrule: True
    conda:
        "../../environment.yml"
    message:
        "The verdicts:"
    shell:
        job_command("{input.tables:q}", echo=True)
