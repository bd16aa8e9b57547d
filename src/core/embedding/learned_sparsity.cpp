#include "core/embedding/learned_sparsity.h"

#include <cmath>
#include <optional>
#include <utility>

#include "core/data/spectrum.h"
#include "core/embedding/expected_solver.h"
#include "core/embedding/loss.h"
#include "core/embedding/variational_em.h"

namespace acerl {
namespace {

// An edge with a larger kurtosis after clipping rests on a few subjects.
constexpr double kMostKurtosis = 6;
constexpr uword kStartEdgesEach = 15;
constexpr uword kStartRounds = 5;
// With more, decomposing X X' takes longer than a rough start.
constexpr uword kMostGramSubjects = 128;
// A component with more variance left may be noise.
constexpr double kSureUncertainty = 0.35;
// The search for correlated pairs takes at most about this many flops.
constexpr double kPairFlops = 2e10;
constexpr uword kProbeEdges = 40;
constexpr uword kMostRefits = 3;

// 1 for the edges that may shape the scores. Where hardly any is left, all may.
vec counted_edges(const vec& kurtosis, uword rank) {
  const uvec steady = kurtosis <= kMostKurtosis;
  const uword needed =
      std::min(kStartEdgesEach * rank, (steady.n_elem + 1) / 2);
  if (arma::accu(steady) < std::max(needed, rank))
    return arma::ones(steady.n_elem);
  return arma::conv_to<vec>::from(steady);
}

// A basis for X Psi^-1 Q, from a rough weighted fit of a few edges.
mat starting_scores(const EdgeData& edges, uword rank, FitOptions options) {
  const Runtime& runtime = edges.runtime();
  options.loss = &weighted_loss();
  options.rank = std::min(rank, edges.edges());
  options.sparsity = std::min(kStartEdgesEach * rank, edges.edges());
  options.further = 0;
  options.tolerance = kRoughTolerance;
  options.outer = kStartRounds;
  const uword depth =
      edges.subjects() <= kMostGramSubjects && gram_is_cheap(edges)
          ? kFromGram
          : kRoughDepth;
  const SparseRows rows =
      solve_expected(edges, options, find_start(edges, options, true, depth))
          .rows;
  const EdgeData kept = edges.subset(rows.support);
  const mat weighted = scale_rows(
      runtime, 1 / noise_variances(runtime, rows.q, kept.variance()), rows.q);
  const EigenPairs axes = symmetric_eigen(cross(runtime, rows.q, weighted));
  const mat scores =
      multiply(runtime, kept.times(weighted),
               axes.vectors.head_cols(count_components(axes.values)));
  return orthonormalise(runtime, arma::normalise(scores), mat());
}

// A basis for the components that are no noise.
mat sure_scores(const Runtime& runtime, const Posterior& found) {
  if (found.scores.n_cols == 0) return found.scores;
  const EigenPairs axes = symmetric_eigen(found.uncertainty);
  const mat sure =
      axes.vectors.cols(arma::find(axes.values < kSureUncertainty));
  return arma::normalise(multiply(runtime, found.scores, sure));
}

// For each edge, the sum of the eighth powers of its covariances with the
// others, or with as many as the budget allows. A component of a few edges is
// lost among the eigenvalues of noise, but its pairs stand out.
vec pair_merit(const EdgeData& edges) {
  const uword count = edges.edges();
  const double flops = 2.0 * edges.subjects() * count * count;
  const uvec probes = arma::regspace<uvec>(
      0, static_cast<uword>(std::ceil(flops / kPairFlops)), count - 1);
  const Runtime& runtime = edges.runtime();
  vec merit(count, arma::fill::zeros);
  for (uword first = 0; first < probes.n_elem; first += kProbeEdges) {
    const uvec some =
        probes.subvec(first, std::min(first + kProbeEdges, probes.n_elem) - 1);
    mat c = edges.cross(
        edges.subset(some).times(arma::eye(some.n_elem, some.n_elem)));
    for (uword j = 0; j < some.n_elem; ++j) c(some[j], j) = 0;
    runtime.kernels->multiply_by(c.memptr(), c.n_elem, c.memptr());
    runtime.kernels->multiply_by(c.memptr(), c.n_elem, c.memptr());
    merit += squared_row_norms(runtime, c);
  }
  return merit;
}

// `sure`, and further scores up to the rank from the pairs that it leaves.
mat scores_from_pairs(const EdgeData& edges, const mat& sure,
                      const FitOptions& options) {
  Runtime& runtime = edges.runtime();
  runtime.stage = "searching pairs";
  const uword lacking = options.rank - sure.n_cols;
  const EdgeData left = edges.residuals(
      sure, arma::clamp(1 - squared_row_norms(runtime, edges.cross(sure)),
                        kNoiseFloor, 1));
  const uvec best = largest(pair_merit(left), kStartEdgesEach * lacking);
  return arma::join_rows(
      sure,
      orthonormalise(
          runtime, starting_scores(left.subset(best), lacking, options), sure));
}

// The whitened edges of one Omega, and the fits of them.
class WhitenedFit {
 public:
  WhitenedFit(const SubjectNoise& noise, const vec& counts, uword subjects,
              const FitOptions& options)
      : all_(noise.whitened().packed()),
        counted_(arma::all(counts) ? all_ : all_.subset(arma::find(counts))),
        counts_(counts),
        subjects_(subjects),
        options_(options) {}

  Posterior improve(mat scores) const {
    return run_variational_em(all_, counts_, subjects_, std::move(scores),
                              options_);
  }
  Posterior best() const;

 private:
  EdgeData all_;
  EdgeData counted_;
  const vec& counts_;
  uword subjects_;
  const FitOptions& options_;
};

// Where the spectral start leaves a component lost or in doubt, a start from
// pairs competes. Doubtful components cost evidence but can help to predict, so
// they are given up only if otherwise nothing would be found.
Posterior WhitenedFit::best() const {
  const Runtime& runtime = all_.runtime();
  Posterior best = improve(starting_scores(counted_, options_.rank, options_));
  const auto compete = [&](const mat& scores) {
    Posterior other = improve(scores);
    if (other.evidence > best.evidence) best = std::move(other);
  };
  mat sure = sure_scores(runtime, best);
  if (sure.n_cols == options_.rank) return best;
  try {
    compete(scores_from_pairs(counted_, sure, options_));
  } catch (const Failure&) {
    // Nothing is left beyond the sure components, so they compete alone.
  }
  if (best.evidence > 0) return best;
  sure = sure_scores(runtime, best);
  if (sure.n_cols > 0 && sure.n_cols < best.scores.n_cols) compete(sure);
  return best;
}

// Omega and the scores are learned in turn. Omega comes first, since a score
// that had settled on a noisy subject would hide that noise. But there a
// subject with large scores passes for noisy, which the residuals then correct.
// The result is in the units of the standardised edges, and its scores are the
// subjects' own.
Posterior fit_with_noise(SubjectNoise& noise, uword subjects,
                         const FitOptions& options, LearnedFit& found) {
  std::optional<WhitenedFit> fit;
  vec units;
  const auto whiten = [&] {
    units = noise.units();
    fit.emplace(noise, found.counts, subjects, options);
  };
  noise.learn({});
  whiten();
  Posterior best = fit->best();
  for (uword refit = 0;; ++refit) {
    best.scores = noise.unwhiten(best.scores);
    found.subject_variances = noise.variances();
    const bool changed = noise.learn(best.scores);
    found.dependence = noise.dependence(best.scores);
    // A better Omega cannot mend edges that depend on each other.
    if (!changed || refit == kMostRefits || best.scores.n_cols == 0 ||
        found.dependence > kMostDependence) {
      break;
    }
    whiten();
    best = fit->improve(noise.whiten(best.scores));
  }
  best.estimates.loadings.each_col() %= arma::sqrt(units);
  best.estimates.noise =
      arma::clamp(best.estimates.noise % units, kNoiseFloor, HUGE_VAL);
  return best;
}

// The whitened scores have the second moment I, but the subjects' own are to.
void rescale_scores(const Runtime& runtime, Posterior& found) {
  const EigenPairs moment = symmetric_eigen(
      cross(runtime, found.scores, found.scores) + found.uncertainty);
  const mat root = moment.compose(arma::sqrt(moment.values));
  found.estimates.loadings = multiply(runtime, found.estimates.loadings, root);
  found.information = root * found.information * root;
}

}  // namespace

LearnedFit learn_sparsity(const EdgeData& data, const SubjectDesign& design,
                          FitOptions options) {
  Runtime& runtime = data.runtime();
  const uword dimensions = data.subjects() - design.removed.n_cols;
  options.rank = std::min(options.rank, dimensions);
  runtime.stage = "clipping";
  runtime.columns_read += data.edges();
  LearnedFit found;
  found.clipping = data.clipping();
  found.counts = counted_edges(found.clipping.kurtosis, options.rank);
  const EdgeData standard = data.standardised(found.clipping);
  SubjectNoise noise(standard, found.counts, design, found.clipping);
  Posterior best = fit_with_noise(noise, dimensions + 1, options, found);
  found.evidence = best.evidence;
  found.fit.history = std::move(best.history);
  if (best.evidence > 0) {
    rescale_scores(runtime, best);
  } else {
    best = Posterior(standard);
  }
  found.fit.converged = best.converged;
  found.fit.iterations.insert("variational EM");
  found.fit.rows = {all_indices(data.edges()),
                    scale_rows(runtime, arma::sqrt(data.variance()),
                               best.estimates.loadings)};
  found.noise = best.estimates.noise % data.variance();
  found.inclusion = std::move(best.inclusion);
  found.information = std::move(best.information);
  return found;
}

}  // namespace acerl
