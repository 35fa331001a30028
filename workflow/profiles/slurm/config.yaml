# snakemake --profile workflow/profiles/slurm        (needs snakemake-executor-plugin-slurm; see docs/cluster.md)
executor: slurm
jobs: 200
latency-wait: 30
keep-going: true
# Add your site's slurm_account and slurm_partition here.
default-resources:
  mem_mb: 500
  runtime: 10
# Minutes and megabytes, with ample room for ten times the paper's N or ten times its points.
set-resources:
  compute_fig01_borel_plane: {mem_mb: 500, runtime: 10}
  plot_fig01_borel_plane: {mem_mb: 500, runtime: 5}
  compute_fig02_ordinary_stokes: {mem_mb: 500, runtime: 10}
  plot_fig02_ordinary_stokes: {mem_mb: 500, runtime: 5}
  compute_fig03_three_cases: {mem_mb: 500, runtime: 10}
  plot_fig03_three_cases: {mem_mb: 500, runtime: 5}
  compute_fig04_f2_z_crossing: {mem_mb: 500, runtime: 10}
  plot_fig04_f2_z_crossing: {mem_mb: 500, runtime: 5}
  compute_fig05_f2_sigma_crossing: {mem_mb: 500, runtime: 10}
  plot_fig05_f2_sigma_crossing: {mem_mb: 500, runtime: 5}
  compute_fig06_erfc_surface: {mem_mb: 1000, runtime: 30}
  plot_fig06_erfc_surface: {mem_mb: 1000, runtime: 5}
  compute_fig07_ghost: {mem_mb: 500, runtime: 10}
  plot_fig07_ghost: {mem_mb: 500, runtime: 5}
  compute_fig08_gamma_level0: {mem_mb: 500, runtime: 10}
  plot_fig08_gamma_level0: {mem_mb: 500, runtime: 5}
  compute_fig09_gamma_level1: {mem_mb: 1000, runtime: 60}
  plot_fig09_gamma_level1: {mem_mb: 500, runtime: 5}
  compute_fig10_ode_transseries: {mem_mb: 1000, runtime: 60}
  plot_fig10_ode_transseries: {mem_mb: 500, runtime: 5}
  compute_fig11_steepest_descent: {mem_mb: 500, runtime: 10}
  plot_fig11_steepest_descent: {mem_mb: 500, runtime: 5}
  compute_fig12_telegraph_ghost: {mem_mb: 500, runtime: 30}
  plot_fig12_telegraph_ghost: {mem_mb: 500, runtime: 5}
  compute_fig13_telegraph_phases: {mem_mb: 500, runtime: 10}
  plot_fig13_telegraph_phases: {mem_mb: 500, runtime: 5}
  compute_fig14_late_terms: {mem_mb: 500, runtime: 20}
  plot_fig14_late_terms: {mem_mb: 500, runtime: 5}
  compute_fig15_uniform_approximation: {mem_mb: 500, runtime: 10}
  plot_fig15_uniform_approximation: {mem_mb: 500, runtime: 5}
  compute_ode_stokes_multipliers: {mem_mb: 500, runtime: 10}
  compute_telegraph_integrals: {mem_mb: 500, runtime: 10}
  compute_convergence_orders: {mem_mb: 500, runtime: 10}
  plot_convergence_orders: {mem_mb: 500, runtime: 5}
  compute_theorem_9_3_error_map: {mem_mb: 500, runtime: 10}
  plot_theorem_9_3_error_map: {mem_mb: 500, runtime: 5}
  judge_claims: {mem_mb: 500, runtime: 15}
  second_opinion: {mem_mb: 1000, runtime: 120}
  join_claims: {mem_mb: 500, runtime: 5}
  join_second_opinion: {mem_mb: 500, runtime: 5}
  ledger_page: {mem_mb: 500, runtime: 5}
