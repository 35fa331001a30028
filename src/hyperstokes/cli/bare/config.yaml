# yaml-language-server: $schema=workflow/config.schema.json
#
# `snakemake --cores 8` builds the tables in data/ and the pictures in figures/.
# `snakemake --cores 8 latex` adds figures/values.tex, with their numbers as macros.

build: named  # Only what this file names; `paper` adds all the paper's figures

problems:
  # Put your own problem here. An integral of exp(-z f) g has `f`, `g` and `path` in place of `equation`.
  bessel:
    equation: z^2 w'' + z w' - (z^2 + nu^2) w = 0  # As a book prints it, without quotes
    parameters: {nu: 1/3}                          # The value of each other letter
    abs_z: 10                                      # Where the expansions are taken; or `auto`
    levels: 2                                      # The highest level of the hyperasymptotic expansion
