# Snakemake reads this by itself: an interrupted job is simply run again, and a failed one shows its reason.
rerun-incomplete: true
show-failed-logs: true
# The default scheduler starts an integer-programming solver each round, which costs more than it saves here.
scheduler: greedy
