#include "core/embedding/block_davidson.h"

#include <cmath>
#include <utility>

namespace acerl {
namespace {

// The stage ends when this many steps have not halved the change.
constexpr std::size_t kPatience = 10;
constexpr std::size_t kPaceSteps = 3;

constexpr uword kDavidsonEdges = 500;
constexpr uword kDavidsonEdgesPerComponent = 100;
constexpr uword kDavidsonSubjectsPerComponent = 8;
// Beyond this rank its basis grows dear, unless a pass is dearer still.
constexpr uword kDavidsonMostComponents = 30;
constexpr uword kSubjectsPerFurtherComponent = 64;

constexpr double kFaintShare = 1e-8;
// It ends a little below the tolerance, and a pair far below it rests.
constexpr double kMargin = 0.9;
constexpr double kLockedShare = 0.25;
constexpr uword kLeastSpareVectors = 8;
constexpr uword kStepsPerRestart = 3;

// An orthonormal basis V and its image (M - diag(deficit)) V.
class Subspace {
 public:
  Subspace(const EdgeData& data, vec deficit, uword capacity)
      : data_(data),
        deficit_(std::move(deficit)),
        basis_(data.edges(), capacity, arma::fill::none),
        image_(data.edges(), capacity, arma::fill::none) {}

  uword size() const { return used_; }
  mat basis() { return head_columns(basis_, used_); }
  mat image() { return head_columns(image_, used_); }

  // False if the directions hold nothing new.
  bool extend(mat directions) {
    const Runtime& runtime = data_.runtime();
    const mat block = orthonormalise(runtime, std::move(directions), basis());
    if (block.empty()) return false;
    set_columns(runtime, basis_, used_, block);
    set_columns(runtime, image_, used_,
                data_.reduced_covariance(deficit_, block));
    used_ += block.n_cols;
    return true;
  }

  void set_deficit(const vec& deficit) {
    mat target = image();
    add_scaled_rows(data_.runtime(), target, deficit_ - deficit, basis());
    deficit_ = deficit;
  }

  // Keeps the span of V times the orthonormal `columns`.
  void shrink(const mat& columns) {
    const Runtime& runtime = data_.runtime();
    set_columns(runtime, basis_, 0, multiply(runtime, basis(), columns));
    set_columns(runtime, image_, 0, multiply(runtime, image(), columns));
    used_ = columns.n_cols;
  }

 private:
  const EdgeData& data_;
  vec deficit_;
  mat basis_;
  mat image_;
  uword used_ = 0;
};

}  // namespace

bool davidson_pays(const EdgeData& data, uword rank) {
  return data.edges() >=
             std::max(kDavidsonEdges, kDavidsonEdgesPerComponent * rank) &&
         data.subjects() >= kDavidsonSubjectsPerComponent * rank &&
         rank <= std::max(kDavidsonMostComponents,
                          data.subjects() / kSubjectsPerFurtherComponent);
}

double steps_left(const std::vector<Iterate>& path, double tolerance) {
  if (path.size() <= kPaceSteps) return 0;
  const double change = path.back().change;
  const double gain = std::log(path.rbegin()[kPaceSteps].change / change);
  return gain > 0 ? kPaceSteps * std::log(change / tolerance) / gain : HUGE_VAL;
}

mat block_davidson(const EdgeData& data, Masking masking, double tolerance,
                   uword most_steps, double rival, mat& q,
                   std::vector<Iterate>& path) {
  const Runtime& runtime = data.runtime();
  const uword rank = q.n_cols;
  const uword keep = rank + std::max(rank, kLeastSpareVectors);
  const uword capacity = keep + kStepsPerRestart * rank;
  Subspace space(data,
                 masked_diagonal(runtime, masking, q, data.variance()).deficit,
                 capacity);
  if (!space.extend(arma::normalise(q)) || space.size() < rank) return {};

  mat previous;
  for (uword step = 1;; ++step) {
    const EigenPairs ritz =
        symmetric_eigen(cross(runtime, space.basis(), space.image()));
    const vec values = ritz.values.head(rank);
    // The descent deals with components that are faint or absent.
    if (!(values[rank - 1] > kFaintShare * std::abs(values[0]))) return {};
    const mat leading = ritz.vectors.head_cols(rank);
    const mat factors = leading * arma::diagmat(arma::sqrt(values));
    q = multiply(runtime, space.basis(), factors);
    const MaskedDiagonal diagonal =
        masked_diagonal(runtime, masking, q, data.variance());
    space.set_deficit(diagonal.deficit);

    mat residual = multiply(runtime, space.image(), factors);
    const double reduced = inner_product(runtime, q, residual);
    const double trace =
        reduced + arma::dot(diagonal.deficit, squared_row_norms(runtime, q));
    add_product(runtime, residual, q, -arma::diagmat(values).eval());
    const vec lengths = arma::sqrt(cross(runtime, residual, residual).diag());
    const vec changes = lengths / arma::pow(values, 1.5);
    path.push_back({arma::dot(values, values) / 8 + (diagonal.loss - trace) / 4,
                    changes.max()});

    const bool slow =
        step > kPatience && 2 * changes.max() > path.rbegin()[kPatience].change;
    if (changes.max() <= kMargin * tolerance || slow || step >= most_steps ||
        steps_left(path, tolerance) > rival) {
      return multiply(runtime, space.basis(),
                      ritz.vectors.tail_cols(space.size() - rank));
    }
    const uvec open = arma::find(changes > kLockedShare * tolerance);
    if (space.size() + open.n_elem > capacity) {
      // The last step's vectors act as the momentum of conjugate gradients.
      previous.resize(space.size(), rank);
      const mat best = ritz.vectors.head_cols(keep);
      space.shrink(
          arma::join_rows(best, orthonormalise(runtime, previous, best)));
      previous = arma::eye(space.size(), rank);
    } else {
      previous = leading;
    }
    const mat to_unit = arma::diagmat(1 / lengths);
    if (!space.extend(multiply(runtime, residual, to_unit.cols(open))))
      return {};
  }
}

}  // namespace acerl
