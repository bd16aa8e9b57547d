#' acerl: sparse edge embeddings from one network per subject
#'
#' Each subject has a network on the same nodes, such as a brain connectome.
#' Adaptive contrastive edge representation learning (ACERL) finds the few edges
#' that vary together across subjects, although the noise differs from edge to
#' edge, and summarises each subject by a few scores. Start with
#' `vignette("acerl")`. [acerl()] explains the terms, and says which fit to use
#' for what.
#'
#' @section From files to findings:
#' * Data: [read_networks()], [list_networks()], [as_networks()],
#'   [read_timeseries()], [connectivity()], [subject_data()], [node_data()],
#'   [summary.networks()], [subject_distances()], [backing],
#'   [release_backing()].
#' * [Steps][steps]: [to_tangent()], [adjust_for()], [harmonize()],
#'   [merge_nodes()].
#' * Embeddings: [acerl()], [acerl_control()], [sparse_pca()], [tune_acerl()],
#'   [step_acerl()], [predict.edge_embedding()], [summary.edge_embedding()],
#'   [edge_norms()], [noise_variance()], [explained_variance()].
#' * Components: [rotate_components()], [component_stability()],
#'   [compare_components()], [test_scores()].
#' * Outcomes: [assess_outcome()], [fit_outcome()], [fit_ridge()],
#'   [assess_model()].
#' * Edges: [select_edges()], [edge_importance()], [edge_stability()],
#'   [test_edges()], [hub_nodes()], [edge_matrix()], [as_igraph()].
#' * Communities: [find_communities()], [rand_index()], [misclustering()].
#' * Plots: [plot.edge_embedding()], [plot.edge_table()], [plot.networks()].
#' * Simulation: [simulate_networks()], [simulate_communities()],
#'   [embedding_error()], [run_study()], [stored_study()].
#'
#' @section Workers:
#' A single fit uses all cores by itself. Assessments, tunings, stabilities and
#' studies run many fits, which [future::plan()] spreads over cores or a
#' cluster, where the package must be installed. The data are sent once to each
#' worker, which then uses one thread. Results obey [set.seed()] and do not
#' depend on the plan. If the plan limits the size of what is sent, lift that
#' with `plan(multisession, maxSizeOfObjects = Inf)`. In a job array that does
#' not limit each process's cores, set `options(acerl.threads = 1)`.
#'
#' An interactive session shows a progress bar. Change it with the handlers of
#' the progressr package, or turn it off with [progressr::without_progress()] or
#' `options(progressr.enable = FALSE)`.
#'
#' @section Options:
#' * `acerl.threads`: the number of threads that a fit uses. The default is the
#'   number set by [RcppParallel::setThreadOptions()], or else
#'   [parallelly::availableCores()], which respects the limits of containers and
#'   job schedulers. Results are identical for any number. A forked process uses
#'   one thread, and so does each worker when [future::plan()] has several.
#' * `acerl.simd`: the processor's vector instructions to use: `"avx512"`,
#'   `"avx2"` or `"portable"`. The default is the fastest that the processor
#'   has. Windows has no `"avx512"`, and ARM has only `"portable"`. The choice
#'   changes results by rounding only.
#'
#' @section Errors and saved objects:
#' Errors have the class `acerl_error` and a narrower one, such as
#' `acerl_error_rank`; warnings likewise have `acerl_warning`. Networks, fits
#' and outcome models are plain lists with a `format_version`. Those saved with
#' [saveRDS()] open in every later release.
#'
#' @references Dong, Zhou, Nakada, Li and Zhang (2025). Contrastive Network
#'   Representation Learning. \doi{10.48550/arXiv.2509.11316}
#' @aliases acerl-package NULL
#' @keywords internal
#' @useDynLib acerl, .registration = TRUE
#' @importFrom e1071 svm
#' @importFrom Rcpp evalCpp
#' @importFrom RcppParallel RcppParallelLibs
#' @importFrom rlang .data %||%
#' @importFrom stats coef predict na.omit
"_PACKAGE"
