#include "edge_data.h"

#include <memory>
#include <new>
#include <utility>

#include "algebra.h"

namespace acerl {
namespace {

using std::size_t;

// A panel is the piece of the data that is standardised into cache at once.
constexpr size_t kPanelRows = 1536;
constexpr size_t kPanelEdges = 32;
constexpr size_t kBlockEdges = 384;

size_t pad(size_t rows) { return (rows + 7) / 8 * 8; }

// Uninitialised columns that each begin on a cache line.
class AlignedMatrix {
 public:
  AlignedMatrix(size_t rows, size_t columns)
      : stride_(pad(rows)), memory_(stride_ * columns + 8, arma::fill::none) {
    void* start = memory_.memptr();
    size_t space = memory_.n_elem * sizeof(double);
    data_ = static_cast<double*>(std::align(64, 0, start, space));
  }
  AlignedMatrix(const AlignedMatrix&) = delete;
  AlignedMatrix& operator=(const AlignedMatrix&) = delete;

  size_t stride() const { return stride_; }
  double* column(size_t j) const { return data_ + j * stride_; }

 private:
  size_t stride_;
  vec memory_;
  double* data_;
};

struct Panel {
  Strided<const double> values;  // padded with zeros to `rows`
  size_t first_row;
  size_t rows;
  size_t first_edge;
  size_t edges;
  const double* upcoming;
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
      for (size_t row = 0; row < n; row += kPanelRows) {
        const size_t rows = std::min(kPanelRows, n - row);
        for (size_t j = 0; j < count; ++j) {
          double* out = panel.column(j);
          runtime_->kernels->standardise(x_.column(columns_[edge + j]) + row,
                                         rows, mean_[edge + j],
                                         scale_[edge + j], out);
          std::fill(out + rows, out + pad(rows), 0.0);
        }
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
  const size_t width = b.n_cols;
  // Each block has a sum of its own, which must stay small beside its data.
  const Blocks blocks(edges(), std::max(kBlockEdges, 16 * width));
  const AlignedMatrix parts(subjects(), width * blocks.count());
  for_each_panel(blocks, b.n_cols, [&](size_t block, const Panel& panel) {
    double* part = parts.column(block * width);
    if (panel.first_edge == blocks.begin(block) && panel.first_row == 0) {
      std::fill(part, part + parts.stride() * width, 0.0);
    }
    runtime_->kernels->multiply({panel.values,
                                 {b.memptr() + panel.first_edge, b.n_rows},
                                 {part + panel.first_row, parts.stride()},
                                 panel.rows,
                                 panel.edges,
                                 width,
                                 panel.upcoming});
  });
  mat z(subjects(), b.n_cols, arma::fill::zeros);
  if (edges() == 0) return z;
  const vec ones(blocks.count(), arma::fill::ones);
  for (size_t j = 0; j < width; ++j) {
    runtime_->kernels->multiply({{parts.column(j), parts.stride() * width},
                                 {ones.memptr(), ones.n_elem},
                                 {z.colptr(j), z.n_rows},
                                 z.n_rows,
                                 blocks.count(),
                                 1});
  }
  return z;
}

mat EdgeData::cross(const mat& z) const {
  const AlignedMatrix padded(z.n_rows, z.n_cols);
  for (uword j = 0; j < z.n_cols; ++j) {
    double* end = std::copy_n(z.colptr(j), z.n_rows, padded.column(j));
    std::fill(end, padded.column(j + 1), 0.0);
  }
  mat c(edges(), z.n_cols, arma::fill::zeros);
  const Blocks blocks(edges(), kBlockEdges);
  for_each_panel(blocks, z.n_cols, [&](size_t, const Panel& panel) {
    runtime_->kernels->cross(
        {panel.values,
         {padded.column(0) + panel.first_row, padded.stride()},
         {c.memptr() + panel.first_edge, c.n_rows},
         panel.rows,
         panel.edges,
         z.n_cols,
         panel.upcoming});
  });
  return c;
}

mat EdgeData::reduced_covariance(const vec& deficit, const mat& b) const {
  mat product = cross(times(b));
  add_scaled_rows(product, -deficit, b);
  return product;
}

}  // namespace acerl
