# `snakemake verify`: the ledger of claims, a second opinion on the tables, and the figures beyond the paper.

GROUPS = claim_groups()
# A project that builds only what it names leaves the paper's claims alone.
LEDGER = [] if PROJECT.configuration.unasked else ["data/verify/ledger.html"]
VERDICTS = ["data/claims.parquet", "data/second_opinion.parquet"] if LEDGER else ["data/second_opinion.parquet"]


rule judge_claims:
    input:
        lambda wildcards: PROJECT.sources("claims", GROUPS[wildcards.group]),
    output:
        "data/verify/claims/{group}.parquet",
    log:
        "logs/verify/claims/{group}.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=growing(1000),
        runtime=growing(15),
    shell:
        job_command("claims {wildcards.group:q} {output:q}")


rule second_opinion:
    input:
        unpack(PROJECT.reference_inputs),
    output:
        "data/verify/second_opinion/{table}.parquet",
    log:
        "logs/verify/second_opinion/{table}.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=growing(1500),
        runtime=growing(120),
    shell:
        job_command("second_opinion {input.script:q} {input.table:q} {output:q}")


for name, parts in {"claims": list(GROUPS), "second_opinion": PROJECT.reviewed()}.items():

    rule:
        name:
            f"join_{name}"
        input:
            sources=lambda wildcards: PROJECT.sources("join"),
            parts=[f"data/verify/{name}/{part}.parquet" for part in parts],
        output:
            table_in_report(f"data/{name}.parquet", name),
        log:
            f"logs/verify/join_{name}.log",
        localrule: True
        conda:
            ENVIRONMENT
        params:
            unchecked=PROJECT.unreviewed() if name == "second_opinion" else [],
        shell:
            job_command("join {output:q} {input.parts:q} --unchecked {params.unchecked:q}")


rule ledger_page:
    input:
        sources=lambda wildcards: PROJECT.sources("ledger_page"),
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
    localrule: True
    conda:
        ENVIRONMENT
    shell:
        job_command("ledger_page {input.tables:q} {output:q}")


# It has no output, so the summary is printed, and a failure stays one, each time it is asked for.
rule verify:
    input:
        PROJECT.grouped_files(),
        LEDGER,
        tables=VERDICTS,
    log:
        "logs/verify/summary.log",
    localrule: True
    conda:
        ENVIRONMENT
    message:
        "The verdicts:"
    shell:
        job_command("summary {input.tables:q}", echo=True)
