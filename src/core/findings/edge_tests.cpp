#include "core/findings/edge_tests.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "core/findings/pieces.h"
#include "core/linalg/algebra.h"

namespace acerl {
namespace {

// A product has at most this many columns and edges, which bounds the memory.
constexpr uword kBatchColumns = 120;
constexpr uword kSliceEdges = 4608;
// A permuted outcome whose squared length falls below this lies in the span of
// the covariates.
constexpr double kLostColumn = 1e-12;
// Statistics that agree to this share tie, and a tie counts as an exceedance.
constexpr double kStatisticTie = 1e-9;

// Fisher-Yates within each block, afresh for every permutation.
class Shuffler {
 public:
  explicit Shuffler(const uvec& blocks)
      : subjects_(blocks.n_elem), members_(blocks.max() + 1) {
    for (uword i = 0; i < subjects_; ++i) members_[blocks[i]].push_back(i);
  }

  uvec draw(const Runtime& runtime) const {
    uvec order = all_indices(subjects_);
    for (const std::vector<uword>& block : members_) {
      for (std::size_t left = block.size(); left > 1; --left) {
        const auto pick = static_cast<std::size_t>(runtime.uniform() *
                                                   static_cast<double>(left));
        std::swap(order[block[left - 1]],
                  order[block[std::min(pick, left - 1)]]);
      }
    }
    return order;
  }

 private:
  uword subjects_;
  std::vector<std::vector<uword>> members_;
};

// Gram-Schmidt on `width` columns from `first`. A lost column becomes zero.
void orthonormalise_columns(const Kernels& kernels, mat& z, uword first,
                            uword width) {
  for (uword j = first; j < first + width; ++j) {
    double* column = z.colptr(j);
    for (uword k = first; k < j; ++k) {
      kernels.add_multiple(-kernels.dot(z.colptr(k), column, z.n_rows),
                           z.colptr(k), z.n_rows, column);
    }
    const double square = kernels.dot(column, column, z.n_rows);
    z.col(j) *= square > kLostColumn ? 1 / std::sqrt(square) : 0;
  }
}

// The bases of `count` permuted outcomes, side by side (the Smith scheme).
mat permuted_outcomes(const Runtime& runtime, const PermutationDesign& design,
                      const Shuffler& shuffler, uword count) {
  const uword width = design.outcome.n_cols;
  mat z(design.outcome.n_rows, count * width, arma::fill::none);
  for (uword b = 0; b < count; ++b) {
    z.cols(b * width, (b + 1) * width - 1) =
        design.outcome.rows(shuffler.draw(runtime));
  }
  add_product(runtime, z, design.nuisance, -cross(runtime, design.nuisance, z));
  for (uword b = 0; b < count; ++b) {
    orthonormalise_columns(*runtime.kernels, z, b * width, width);
  }
  return z;
}

double explained(const mat& products, uword edge, uword first, uword width) {
  double sum = 0;
  for (uword j = first; j < first + width; ++j) {
    sum += products.at(edge, j) * products.at(edge, j);
  }
  return sum;
}

// The largest statistic and component of one permutation, so far.
struct Extremes {
  explicit Extremes(uword nodes) : signs{Pieces(nodes), Pieces(nodes)} {}

  // `products` has a row for each edge from `offset`.
  void add(const mat& products, uword offset, uword first, uword width,
           const ComponentRule& rule) {
    double most = statistic;
    for (uword e = 0; e < products.n_rows; ++e) {
      const double share = explained(products, e, first, width);
      most = std::max(most, share);
      if (share > rule.threshold && rule.nodes > 0) {
        const bool negative = width == 1 && products.at(e, first) < 0;
        Pieces& pieces = negative ? signs[1] : signs[0];
        component = std::max(
            component, pieces.join(rule.from[offset + e], rule.to[offset + e]));
      }
    }
    statistic = most;
  }

  double statistic = 0;
  std::size_t component = 0;
  std::array<Pieces, 2> signs;
};

std::vector<Extremes> batch_extremes(const EdgeData& data, const mat& z,
                                     uword width, const ComponentRule& rule) {
  std::vector<Extremes> found(z.n_cols / width, Extremes(rule.nodes));
  for (uword offset = 0; offset < data.edges(); offset += kSliceEdges) {
    const uword count = std::min(kSliceEdges, data.edges() - offset);
    const mat products = data.subset(all_indices(count) + offset).cross(z);
    data.runtime().for_each(
        found.size(), 20.0 * products.n_elem, [&](std::size_t b) {
          found[b].add(products, offset, b * width, width, rule);
        });
  }
  return found;
}

// Entry i becomes the sum of the entries after it; the last is dropped.
vec counts_above(const vec& tally) {
  return arma::reverse(
      arma::cumsum(arma::reverse(tally.tail(tally.n_elem - 1))));
}

// Shows a text of our own as the stage, for as long as it lives.
class Stage {
 public:
  explicit Stage(Runtime& runtime) : runtime_(&runtime) {}
  Stage(const Stage&) = delete;
  Stage& operator=(const Stage&) = delete;
  ~Stage() { runtime_->stage = ""; }

  void show(std::string text) {
    text_ = std::move(text);
    runtime_->stage = text_.c_str();
  }

 private:
  Runtime* runtime_;
  std::string text_;
};

}  // namespace

Exceedances permute_edges(const EdgeData& data, const PermutationDesign& design,
                          const ComponentRule& rule) {
  Runtime& runtime = data.runtime();
  const uword width = design.outcome.n_cols;
  const vec observed = (1 - kStatisticTie) *
                       arma::sum(arma::square(data.cross(design.outcome)), 1);
  if (!observed.is_finite()) throw Failure("numerical");
  const uvec order = arma::sort_index(observed);
  const vec sorted = observed(order);

  // At i: the permutations that reach exactly i of the observed statistics, and
  // those whose largest component has i edges.
  vec reached(data.edges() + 1, arma::fill::zeros);
  vec sizes(data.edges() + 1, arma::fill::zeros);
  const Shuffler shuffler(design.blocks);
  const uword batch = std::max<uword>(1, kBatchColumns / width);
  Stage stage(runtime);
  for (uword done = 0; done < design.permutations; done += batch) {
    stage.show(std::to_string(done) + " of " +
               std::to_string(design.permutations) + " permutations");
    const mat z = permuted_outcomes(
        runtime, design, shuffler, std::min(batch, design.permutations - done));
    for (const Extremes& found : batch_extremes(data, z, width, rule)) {
      ++reached[std::upper_bound(sorted.begin(), sorted.end(),
                                 found.statistic) -
                sorted.begin()];
      ++sizes[found.component];
    }
  }
  Exceedances counts{vec(data.edges()), counts_above(sizes)};
  counts.edges(order) = counts_above(reached);
  return counts;
}

}  // namespace acerl
