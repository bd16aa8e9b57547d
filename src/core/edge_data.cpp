#include "edge_data.h"

#include <utility>

#include "aligned_matrix.h"
#include "rows.h"

namespace acerl {
namespace {

using std::size_t;

// A panel is the piece of the data that is in cache at once.
constexpr size_t kPanelRows = 1536;
constexpr size_t kPanelEdges = 32;
constexpr size_t kBlockEdges = 96;
// Up to this many edges, a panel can instead hold all of them for some
// subjects.
constexpr size_t kFewEdges = 384;
constexpr size_t kBlockSubjects = 192;

// Either a standardised copy, or the data where they lie with their centres and
// scales. The rows past the last subject are finite, and count for nothing.
struct Panel {
  Strided<const double> values;
  size_t first_row;
  size_t rows;
  size_t first_edge;
  size_t edges;
  const double* upcoming;
  size_t upcoming_divisor = 1;
  const double* centres = nullptr;
  const double* scales = nullptr;

  Product with(Strided<const double> b, Strided<double> c,
               size_t columns) const {
    return {values,           b,      c, rows, edges, columns, upcoming,
            upcoming_divisor, centres};
  }

  // Row i of `to` becomes that of `from` times the scale of edge i.
  void scale(Strided<const double> from, Strided<double> to,
             size_t columns) const {
    for (size_t j = 0; j < columns; ++j) {
      for (size_t i = 0; i < edges; ++i)
        *to.at(i, j) = scales[i] * *from.at(i, j);
    }
  }
};

// The panel's part of c = X' z.
void cross_panel(const Kernels& kernels, const Panel& panel,
                 const AlignedMatrix& z, mat& c) {
  if (panel.first_row == 0) clear_rows(c, panel.first_edge, panel.edges);
  const Strided<double> part{c.memptr() + panel.first_edge, c.n_rows};
  kernels.cross(
      panel.with({z.column(0) + panel.first_row, z.stride()}, part, c.n_cols));
  if (panel.scales != nullptr)
    panel.scale({part.data, part.stride}, part, c.n_cols);
}

// X b, summed apart for each block of edges.
class SubjectSums {
 public:
  // The sum of a block must stay small beside its data.
  SubjectSums(size_t subjects, size_t edges, size_t width)
      : subjects_(subjects),
        width_(width),
        blocks_(edges, std::max(2 * kBlockEdges, 16 * width), 4),
        parts_(subjects, width * blocks_.count()) {}

  const Blocks& blocks() const { return blocks_; }

  // `b` holds the rows of the panel's edges.
  void add(const Kernels& kernels, size_t block, const Panel& panel,
           Strided<const double> b) const {
    double* part = parts_.column(block * width_);
    if (panel.first_edge == blocks_.begin(block) && panel.first_row == 0) {
      std::fill(part, part + parts_.stride() * width_, 0.0);
    }
    mat scaled;
    if (panel.scales != nullptr) {
      scaled.set_size(panel.edges, width_);
      panel.scale(b, {scaled.memptr(), scaled.n_rows}, width_);
      b = {scaled.memptr(), scaled.n_rows};
    }
    kernels.multiply(
        panel.with(b, {part + panel.first_row, parts_.stride()}, width_));
  }

  mat total(const Runtime& runtime) const {
    mat z(subjects_, width_, arma::fill::zeros);
    if (blocks_.size(0) == 0) return z;
    const vec ones(blocks_.count(), arma::fill::ones);
    runtime.for_each(width_, 16.0 * z.n_elem * ones.n_elem, [&](size_t j) {
      runtime.kernels->multiply({{parts_.column(j), parts_.stride() * width_},
                                 {ones.memptr(), ones.n_elem},
                                 {z.colptr(j), z.n_rows},
                                 z.n_rows,
                                 blocks_.count(),
                                 1});
    });
    return z;
  }

 private:
  size_t subjects_;
  size_t width_;
  Blocks blocks_;
  AlignedMatrix parts_;
};

}  // namespace

EdgeData::EdgeData(Runtime& runtime, const DataMatrix& x, uvec columns,
                   vec mean, vec scale, vec variance)
    : runtime_(&runtime),
      x_(x),
      columns_(std::move(columns)),
      mean_(std::move(mean)),
      scale_(std::move(scale)),
      variance_(std::move(variance)) {}

EdgeData EdgeData::subset(const uvec& edges) const {
  return {*runtime_,       x_, columns_(edges), mean_(edges), scale_(edges),
          variance_(edges)};
}

EdgeData EdgeData::in_units_of(const vec& variances) const {
  return {*runtime_,
          x_,
          columns_,
          mean_,
          scale_ / arma::sqrt(variances),
          variance_ / variances};
}

void EdgeData::load(Strided<double> panel, size_t first_edge, size_t edges,
                    size_t first_row, size_t rows) const {
  for (size_t j = 0; j < edges; ++j) {
    const size_t e = first_edge + j;
    double* out = panel.at(0, j);
    runtime_->kernels->standardise(x_.column(columns_[e]) + first_row, rows,
                                   mean_[e], scale_[e], out);
    std::fill(out + rows, out + pad(rows), 0.0);
  }
}

bool EdgeData::readable_in_place(size_t first_edge, size_t edges) const {
  // The padding of the last edge lies in the next column.
  const uword first = columns_[first_edge];
  if (!x_.complete || pad(subjects()) > 2 * subjects() ||
      first + edges >= x_.edges) {
    return false;
  }
  for (size_t j = 1; j < edges; ++j) {
    if (columns_[first_edge + j] != first + j) return false;
  }
  return true;
}

template <typename Visit>
void EdgeData::for_each_panel(const Blocks& blocks, uword width,
                              const Visit& visit) const {
  runtime_->columns_read += edges();
  const size_t n = subjects();
  const double flops = 2.0 * subjects() * edges() * (width + 4);
  runtime_->for_each(blocks.count(), flops, [&](size_t block) {
    const AlignedMatrix panel(std::min(n, kPanelRows), kPanelEdges);
    const size_t end = blocks.begin(block + 1);
    for (size_t edge = blocks.begin(block); edge < end; edge += kPanelEdges) {
      const size_t count = std::min(kPanelEdges, end - edge);
      // The next panel, if it is one stretch of memory or nearly so.
      const size_t last = std::min<size_t>(edge + 2 * count, edges()) - 1;
      const bool ahead = n <= kPanelRows && edge + count <= last &&
                         columns_[last] - columns_[edge] < 3 * kPanelEdges;
      const double* upcoming =
          ahead ? x_.column(columns_[edge + count]) : nullptr;
      if (ahead && readable_in_place(edge, count)) {
        visit(block, Panel{{x_.column(columns_[edge]), n},
                           0,
                           pad(n),
                           edge,
                           count,
                           upcoming,
                           1,
                           &mean_[edge],
                           &scale_[edge]});
        continue;
      }
      for (size_t row = 0; row < n; row += kPanelRows) {
        const size_t rows = std::min(kPanelRows, n - row);
        load({panel.column(0), panel.stride()}, edge, count, row, rows);
        visit(block, Panel{{panel.column(0), panel.stride()},
                           row,
                           pad(rows),
                           edge,
                           count,
                           upcoming});
      }
    }
  });
}

mat EdgeData::times(const mat& b) const {
  const SubjectSums sums(subjects(), edges(), b.n_cols);
  for_each_panel(sums.blocks(), b.n_cols,
                 [&](size_t block, const Panel& panel) {
                   sums.add(*runtime_->kernels, block, panel,
                            {b.memptr() + panel.first_edge, b.n_rows});
                 });
  return sums.total(*runtime_);
}

mat EdgeData::cross(const mat& z) const {
  const AlignedMatrix padded(z);
  mat c(edges(), z.n_cols, arma::fill::none);
  const Blocks blocks(edges(), kBlockEdges, 4);
  for_each_panel(blocks, z.n_cols, [&](size_t, const Panel& panel) {
    cross_panel(*runtime_->kernels, panel, padded, c);
  });
  return c;
}

RoundTrip EdgeData::round_trip(const mat& z, const RowWeight& weight) const {
  RoundTrip trip{mat(edges(), z.n_cols, arma::fill::none), vec(edges()), {}};
  if (subjects() > kPanelRows) {
    trip.edges = cross(z);
    trip.weights = squared_row_norms(*runtime_, trip.edges);
    for (uword e = 0; e < edges(); ++e) {
      trip.weights[e] = weight(e, trip.weights[e]);
    }
    trip.subjects = times(scale_rows(*runtime_, trip.weights, trip.edges));
    return trip;
  }
  const AlignedMatrix padded(z);
  const SubjectSums sums(subjects(), edges(), z.n_cols);
  for_each_panel(sums.blocks(), 2 * z.n_cols, [&](size_t block, Panel panel) {
    // Each product fetches half of the next panel.
    panel.upcoming_divisor = 2;
    cross_panel(*runtime_->kernels, panel, padded, trip.edges);
    mat b(panel.edges, z.n_cols, arma::fill::none);
    for (uword i = 0; i < panel.edges; ++i) {
      const uword e = panel.first_edge + i;
      double square = 0;
      for (uword j = 0; j < b.n_cols; ++j)
        square += trip.edges.at(e, j) * trip.edges.at(e, j);
      trip.weights[e] = weight(e, square);
      for (uword j = 0; j < b.n_cols; ++j)
        b.at(i, j) = trip.weights[e] * trip.edges.at(e, j);
    }
    if (panel.upcoming != nullptr) {
      panel.upcoming += panel.edges / 2 * subjects();
    }
    sums.add(*runtime_->kernels, block, panel, {b.memptr(), b.n_rows});
  });
  trip.subjects = sums.total(*runtime_);
  return trip;
}

mat EdgeData::covariance(const mat& b) const {
  if (edges() > kFewEdges || edges() == 0) return cross(times(b));
  // Each block of subjects adds its own X' (X b), so the data are read once,
  // and X b never leaves its thread.
  runtime_->columns_read += edges();
  const Blocks blocks(subjects(),
                      std::max<size_t>(kBlockSubjects, 4 * b.n_cols));
  const size_t slice =
      std::min(kPanelRows, pad(kPanelRows * kPanelEdges / edges()));
  const double flops = 4.0 * subjects() * edges() * (b.n_cols + 2);
  return sum_blocks(
      *runtime_, blocks, flops, arma::size(b),
      [&](size_t first, size_t count, mat& sum) {
        const AlignedMatrix panel(std::min(slice, count), edges());
        const AlignedMatrix z(std::min(slice, count), b.n_cols);
        const Strided<const double> values{panel.column(0), panel.stride()};
        for (size_t row = first; row < first + count; row += slice) {
          const size_t rows = std::min(slice, first + count - row);
          std::fill(z.column(0), z.column(b.n_cols), 0.0);
          for (size_t e = 0; e < edges(); e += kPanelEdges) {
            const size_t some = std::min<size_t>(kPanelEdges, edges() - e);
            load({panel.column(e), panel.stride()}, e, some, row, rows);
            runtime_->kernels->multiply({{panel.column(e), panel.stride()},
                                         {b.memptr() + e, b.n_rows},
                                         {z.column(0), z.stride()},
                                         pad(rows),
                                         some,
                                         b.n_cols});
          }
          runtime_->kernels->cross({values,
                                    {z.column(0), z.stride()},
                                    {sum.memptr(), sum.n_rows},
                                    pad(rows),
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
