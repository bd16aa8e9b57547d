#include "core/data/edge_data.h"

#include <array>
#include <cmath>
#include <numeric>
#include <utility>
#include <vector>

#include "core/data/panel.h"
#include "core/linalg/algebra.h"

namespace acerl {
namespace {

using std::size_t;

constexpr size_t kPanelEdges = 32;
// Up to this many subjects, wider panels spread the cost of starting one.
constexpr size_t kFewSubjects = 160;
constexpr size_t kBlockEdges = 96;
// Up to this many edges, a panel can instead hold all of them for some
// subjects.
constexpr size_t kFewEdges = 384;
constexpr size_t kBlockSubjects = 192;
// So many values stay in cache from one product to the next.
constexpr size_t kCachedValues = size_t{1} << 19U;
// A pack takes at most 32 MB.
constexpr size_t kMostPackedValues = size_t{1} << 22U;

}  // namespace

EdgeData::EdgeData(Runtime& runtime, DataMatrix x, uvec columns, vec mean,
                   vec scale, vec variance)
    : runtime_(&runtime),
      x_(std::move(x)),
      columns_(std::move(columns)),
      mean_(std::move(mean)),
      scale_(std::move(scale)),
      variance_(std::move(variance)) {}

EdgeData EdgeData::subset(const uvec& edges) const {
  EdgeData part(*runtime_, x_, columns_(edges), mean_(edges), scale_(edges),
                variance_(edges));
  part.removed_ = removed_;
  part.whitening_ = whitening_;
  if (!low_.empty()) {
    part.low_ = low_(edges);
    part.high_ = high_(edges);
  }
  return part;
}

EdgeData EdgeData::of_subjects(const uvec& rows) const {
  EdgeData part = *this;
  part.x_.rows =
      std::make_shared<uvec>(x_.rows ? uvec((*x_.rows)(rows)) : rows);
  part.pack_.reset();
  return part;
}

EdgeData EdgeData::recentred() const {
  const Moments moments = edge_moments(*runtime_, x_, columns_);
  return {*runtime_, x_,
          columns_,  moments.mean,
          scale_,    subjects() * moments.variance % arma::square(scale_)};
}

EdgeData EdgeData::centred_as(const EdgeData& other) const {
  const Moments moments = edge_moments(*runtime_, x_, columns_);
  vec shift = moments.mean - other.mean_;
  shift.replace(arma::datum::nan, 0);
  const vec squares = subjects() * moments.variance +
                      (subjects() - moments.missing) % arma::square(shift);
  return {*runtime_,   x_,     columns_,
          other.mean_, scale_, squares % arma::square(scale_)};
}

EdgeData EdgeData::clipped(vec low, vec high) const {
  EdgeData view = *this;
  view.low_ = std::move(low);
  view.high_ = std::move(high);
  view.pack_.reset();
  return view;
}

EdgeData EdgeData::standardised(const Clipping& clipping) const {
  const EdgeData view(*runtime_, x_, columns_, clipping.mean,
                      1 / (std::sqrt(subjects()) * clipping.sd),
                      arma::ones(edges()));
  return view.clipped(clipping.low, clipping.high);
}

EdgeData EdgeData::in_units_of(const vec& variances) const {
  EdgeData scaled = *this;
  if (arma::all(variances == 1)) return scaled;
  scaled.scale_ /= arma::sqrt(variances);
  scaled.variance_ /= variances;
  scaled.pack_.reset();
  return scaled;
}

EdgeData EdgeData::residuals(const mat& basis, vec variances) const {
  EdgeData left = *this;
  left.removed_ = arma::join_rows(removed_, basis);
  left.variance_ = std::move(variances);
  return left;
}

EdgeData EdgeData::whitened(std::shared_ptr<const Whitening> whitening) const {
  EdgeData view = *this;
  view.whitening_ = std::move(whitening);
  view.pack_.reset();
  return view;
}

bool EdgeData::can_pack() const {
  return pad(subjects()) * edges() <= kMostPackedValues;
}

EdgeData EdgeData::packed() const {
  EdgeData view = *this;
  if (pack_ || !can_pack()) return view;
  const auto pack = std::make_shared<const AlignedMatrix>(subjects(), edges());
  const size_t rows = pack->stride();
  const Blocks blocks(edges(), kBlockEdges, 4);
  // Fresh memory costs far more than the arithmetic.
  const double flops = 40.0 * subjects() * edges();
  runtime_->for_each(blocks.count(), flops, [&](size_t block) {
    const AlignedMatrix centred(rows, 1);
    for (size_t e = blocks.begin(block); e < blocks.begin(block + 1); ++e) {
      load({centred.column(0), rows}, e, 1, 0, subjects());
      std::fill_n(pack->column(e), rows, 0.0);
      runtime_->kernels->add_multiple(scale_[e], centred.column(0), rows,
                                      pack->column(e));
    }
  });
  view.pack_ = pack;
  return view;
}

mat EdgeData::project(mat z) const {
  if (!removed_.empty()) {
    add_product(*runtime_, z, removed_, -acerl::cross(*runtime_, removed_, z));
  }
  return z;
}

void EdgeData::load(Strided<double> panel, size_t first_edge, size_t edges,
                    size_t first_row, size_t rows) const {
  const Kernels& kernels = *runtime_->kernels;
  const size_t n = subjects();
  mat white(whitening_ ? n : 0, 1, arma::fill::none);
  vec scratch(white.n_elem, arma::fill::none);
  for (size_t j = 0; j < edges; ++j) {
    const size_t e = first_edge + j;
    double* out = panel.at(0, j);
    const Centring by = low_.empty() ? Centring{mean_[e]}
                                     : Centring{mean_[e], low_[e], high_[e]};
    if (whitening_) {
      const double* weights = x_.read(columns_[e], 0, n, scratch.memptr());
      const double restore =
          whitening_->apply(kernels, weights, by, scratch.memptr(), white);
      std::fill_n(out, rows, 0.0);
      kernels.add_multiple(restore, white.memptr() + first_row, rows, out);
    } else {
      kernels.centre(x_.read(columns_[e], first_row, rows, out), rows, by, out);
    }
    std::fill(out + rows, out + pad(rows), 0.0);
  }
}

mat EdgeData::columns(uword first, uword count) const {
  mat x(subjects(), count, arma::fill::zeros);
  vec centred(pad(subjects()), arma::fill::none);
  for (uword j = 0; j < count; ++j) {
    load({centred.memptr(), centred.n_elem}, first + j, 1, 0, subjects());
    runtime_->kernels->add_multiple(scale_[first + j], centred.memptr(),
                                    x.n_rows, x.colptr(j));
  }
  return x;
}

bool EdgeData::readable_in_place(size_t first_edge, size_t edges) const {
  const size_t n = subjects();
  if (x_.rows || whitening_ || !low_.empty() || pad(n) > 2 * n) return false;
  // Long columns that lie far apart come from memory sooner one by one.
  const size_t span = columns_[first_edge + edges - 1] - columns_[first_edge];
  if (span > edges + edges / 8 && n > kFewSubjects &&
      n * columns_.n_elem > kCachedValues) {
    return false;
  }
  // The kernels read on into the next column, and multiply that by zero. It
  // must exist, and be finite unless it is one of these edges.
  for (size_t e = first_edge; pad(n) > n && e < first_edge + edges; ++e) {
    const uword next = columns_[e] + 1;
    if (e + 1 < columns_.n_elem && columns_[e + 1] == next) continue;
    const double* const padding = x_.column(next);
    if (next >= x_.stored_columns ||
        !std::isfinite(std::accumulate(padding, padding + pad(n) - n, 0.0))) {
      return false;
    }
  }
  return true;
}

template <typename Visit>
void EdgeData::for_each_panel(const Blocks& blocks, uword width,
                              const Visit& visit) const {
  runtime_->columns_read += edges();
  const size_t n = subjects();
  const size_t step = n <= kFewSubjects ? kMostPanelEdges : kPanelEdges;
  const double flops = 2.0 * subjects() * edges() * (width + 4);
  runtime_->for_each(blocks.count(), flops, [&](size_t block) {
    const AlignedMatrix copy(n, pack_ ? 0 : step);
    std::array<std::ptrdiff_t, kMostPanelEdges> offsets{};
    const size_t end = blocks.begin(block + 1);
    for (size_t edge = blocks.begin(block); edge < end; edge += step) {
      const size_t count = std::min(step, end - edge);
      const size_t last = std::min<size_t>(edge + 2 * count, edges()) - 1;
      Panel panel{runtime_->kernels, {}, pad(n), edge, count};
      if (pack_) {
        panel.values = {pack_->column(edge), pack_->stride()};
        if (edge + count <= last) panel.upcoming = pack_->column(edge + count);
        visit(block, panel);
        continue;
      }
      panel.scales = &scale_[edge];
      // The next panel, if it is one stretch of memory or nearly so.
      if (edge + count <= last && columns_[last] - columns_[edge] < 3 * step) {
        panel.upcoming = x_.column(columns_[edge + count]);
      }
      if (readable_in_place(edge, count)) {
        panel.values = {x_.column(columns_[edge]), n};
        for (size_t j = 0; j < count; ++j) {
          offsets[j] = x_.column(columns_[edge + j]) - panel.values.data;
        }
        panel.offsets = offsets.data();
        panel.centres = &mean_[edge];
        panel.gaps = !x_.complete;
      } else {
        panel.values = {copy.column(0), copy.stride()};
        load({copy.column(0), copy.stride()}, edge, count, 0, n);
      }
      visit(block, panel);
    }
  });
}

mat EdgeData::times(const mat& b) const {
  const SubjectSums sums(subjects(), edges(), b.n_cols);
  for_each_panel(
      sums.blocks(), b.n_cols, [&](size_t block, const Panel& panel) {
        mat rows = b.rows(panel.first_edge, panel.first_edge + panel.edges - 1);
        sums.add(block, panel, rows);
      });
  return project(sums.total(*runtime_));
}

mat EdgeData::cross(const mat& z) const {
  const AlignedMatrix padded(project(z));
  mat c(edges(), z.n_cols, arma::fill::none);
  const Blocks blocks(edges(), kBlockEdges, 4);
  for_each_panel(blocks, z.n_cols, [&](size_t, const Panel& panel) {
    panel.cross(padded, {c.memptr() + panel.first_edge, c.n_rows}, c.n_cols);
  });
  return c;
}

mat EdgeData::round_trip(const mat& z, const RowMap& map) const {
  mat none;
  return round_trip(
      z, [&](uword first, mat& rows, mat&) { map(first, rows); }, none);
}

mat EdgeData::round_trip(const mat& z, const SummingRowMap& map,
                         mat& total) const {
  const AlignedMatrix padded(project(z));
  const SubjectSums sums(subjects(), edges(), z.n_cols);
  std::vector<mat> parts(sums.blocks().count(), arma::zeros(arma::size(total)));
  for_each_panel(sums.blocks(), 2 * z.n_cols, [&](size_t block, Panel panel) {
    // Each product fetches half of the next panel.
    panel.upcoming_divisor = 2;
    mat rows(panel.edges, z.n_cols, arma::fill::none);
    panel.cross(padded, {rows.memptr(), rows.n_rows}, rows.n_cols);
    map(panel.first_edge, rows, parts[block]);
    if (panel.upcoming != nullptr) {
      panel.upcoming += panel.edges / 2 * subjects();
    }
    sums.add(block, panel, rows);
  });
  for (const mat& part : parts) total += part;
  return project(sums.total(*runtime_));
}

mat EdgeData::covariance(const mat& b) const {
  if (edges() > kFewEdges || edges() == 0 || !removed_.empty() || !can_pack()) {
    return cross(times(b));
  }
  // Each block of subjects adds its own X' (X b), so the data are read once,
  // and X b never leaves its thread.
  runtime_->columns_read += edges();
  const auto pack = pack_ ? pack_ : packed().pack_;
  const Blocks blocks(subjects(),
                      std::max<size_t>(kBlockSubjects, 4 * b.n_cols));
  const size_t slice =
      std::min(kSliceSubjects, pad(kSliceSubjects * kPanelEdges / edges()));
  const double flops = 4.0 * subjects() * edges() * (b.n_cols + 2);
  return sum_blocks(
      *runtime_, blocks, flops, arma::size(b),
      [&](size_t first, size_t count, mat& sum) {
        const AlignedMatrix z(std::min(slice, count), b.n_cols);
        for (size_t row = first; row < first + count; row += slice) {
          const size_t rows = pad(std::min(slice, first + count - row));
          std::fill(z.column(0), z.column(b.n_cols), 0.0);
          for (size_t e = 0; e < edges(); e += kPanelEdges) {
            runtime_->kernels->multiply(
                {{pack->column(e) + row, pack->stride()},
                 {b.memptr() + e, b.n_rows},
                 {z.column(0), z.stride()},
                 rows,
                 std::min<size_t>(kPanelEdges, edges() - e),
                 b.n_cols});
          }
          runtime_->kernels->cross({{pack->column(0) + row, pack->stride()},
                                    {z.column(0), z.stride()},
                                    {sum.memptr(), sum.n_rows},
                                    rows,
                                    edges(),
                                    b.n_cols});
        }
      });
}

mat EdgeData::reduced_covariance(const vec& deficit, const mat& b) const {
  mat product = covariance(b);
  add_scaled_rows(*runtime_, product, -deficit, b);
  return product;
}

}  // namespace acerl
