#include "core/compute/kernels.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <type_traits>
#include <utility>

#include "core/compute/simd.h"

namespace acerl {
namespace {

using std::size_t;

// A tile of kHeight x kTileColumns accumulators must fit in the registers.
constexpr size_t kTileColumns = 5;
// A long sum is kept in this many parts, whose additions overlap.
constexpr size_t kChains = 4;
// With one column, only a tile this tall has enough sums to overlap.
constexpr size_t kTall = 8;

struct Portable {
  using Vector = Pair;
  static constexpr size_t kHeight = 2;
};

// The sums of the even and of the odd lanes.
template <typename Vector>
ACERL_INLINE Pair add_pairs(const Vector& v) {
  double lanes[kLanes<Vector>];
  std::memcpy(lanes, &v, sizeof(Vector));
  Pair sum;
  load(sum, lanes);
  ACERL_UNROLL
  for (size_t i = 2; i < kLanes<Vector>; i += 2) {
    Pair pair;
    load(pair, lanes + i);
    sum += pair;
  }
  return sum;
}

template <typename Vector>
ACERL_INLINE double add_lanes(const Vector& v) {
  const Pair sum = add_pairs(v);
  return sum[0] + sum[1];
}

// With few subjects the sums of lanes cost as much as the products, so several
// vectors share their shuffles. Here neighbouring lanes are added, those of `a`
// into the even lanes and those of `b` into the odd.
template <typename Vector, size_t... Lane>
ACERL_INLINE void fold(Vector& to, const Vector& a, const Vector& b,
                       std::index_sequence<Lane...> /*lanes*/) {
  const Vector even = {(Lane % 2 == 0 ? a : b)[Lane / 2 * 2]...};
  const Vector odd = {(Lane % 2 == 0 ? a : b)[Lane / 2 * 2 + 1]...};
  to = even + odd;
}

// to[t] += sum(v[t]), for t below Height.
template <size_t Height, typename Vector>
ACERL_INLINE void add_sums_to(double* to, const Vector* v) {
  if constexpr (Height == 1) {
    *to += add_lanes(v[0]);
  } else {
    Vector folded[Height / 2];
    ACERL_UNROLL
    for (size_t t = 0; t < Height; t += 2) {
      fold(folded[t / 2], v[t], v[t + 1],
           std::make_index_sequence<kLanes<Vector>>());
    }
    if constexpr (Height == 4 && kLanes<Vector> == 8) {
      using Four = double __attribute__((vector_size(32)));
      const Vector& a = folded[0];
      const Vector& b = folded[1];
      const Vector low = {a[0], a[1], b[0], b[1], a[2], a[3], b[2], b[3]};
      const Vector high = {a[4], a[5], b[4], b[5], a[6], a[7], b[6], b[7]};
      Four sums;
      load(sums, to);
      sums += Four{low[0], low[1], low[2], low[3]} +
              Four{low[4], low[5], low[6], low[7]} +
              Four{high[0], high[1], high[2], high[3]} +
              Four{high[4], high[5], high[6], high[7]};
      store(to, sums);
    } else {
      ACERL_UNROLL
      for (size_t t = 0; t < Height; t += 2) {
        Pair sums;
        load(sums, to + t);
        store(to + t, sums + add_pairs(folded[t / 2]));
      }
    }
  }
}

template <typename Vector>
ACERL_INLINE void fill_gaps(Vector& v) {
  // Only NaN fails this comparison.
  v = v == v ? v : Vector{};  // NOLINT(misc-redundant-expression)
}

// Reads the operand `a`, and spreads prefetches evenly over the inner steps.
template <bool Prefetch, bool Centre, bool Gaps = false>
class Reader {
 public:
  Reader(const Product& p, size_t values_per_step)
      : next_(reinterpret_cast<std::uintptr_t>(
            p.upcoming == nullptr ? p.a.data : p.upcoming)) {
    if (p.upcoming == nullptr) return;
    // A fit whose components have all vanished multiplies by no columns.
    const size_t tiles =
        std::max<size_t>(1, (p.columns + kTileColumns - 1) / kTileColumns);
    const size_t bytes = values_per_step * sizeof(double) / p.upcoming_divisor;
    stride_ = std::min((bytes + tiles - 1) / tiles, 2 * kLine);
  }

  ACERL_INLINE static const double* at(const Product& p, size_t row,
                                       size_t column) {
    return Centre ? p.a.data + row + p.offsets[column] : p.a.at(row, column);
  }

  // `from` lies in that column.
  template <typename Vector>
  ACERL_INLINE static void read(Vector& to, const double* from,
                                const Product& p, size_t column) {
    load(to, from);
    if constexpr (Centre) to -= p.centres[column];
    if constexpr (Gaps) fill_gaps(to);
  }

  ACERL_INLINE void step() {
    if constexpr (Prefetch) {
      // NOLINTBEGIN(performance-no-int-to-ptr): it may run past the data.
      __builtin_prefetch(reinterpret_cast<const void*>(next_), 0, 2);
      __builtin_prefetch(reinterpret_cast<const void*>(next_ + kLine), 0, 2);
      // NOLINTEND(performance-no-int-to-ptr)
      next_ += stride_;
    }
  }

 private:
  static constexpr size_t kLine = 64;
  std::uintptr_t next_;
  size_t stride_ = 0;
};

template <typename Source>
constexpr bool kIsPlain = std::is_same_v<Source, Reader<false, false>>;

// Height vectors of rows by Width columns of c += a b.
template <typename Vector, size_t Height, size_t Width, typename Source>
ACERL_INLINE void multiply_tile(const Product& p, Source& source, size_t row,
                                size_t column) {
  Vector sum[Height][Width];
  ACERL_UNROLL
  for (size_t t = 0; t < Height; ++t) {
    ACERL_UNROLL
    for (size_t j = 0; j < Width; ++j) {
      load(sum[t][j], p.c.at(row + t * kLanes<Vector>, column + j));
    }
  }
  for (size_t l = 0; l < p.inner; ++l) {
    source.step();
    const double* const from = Source::at(p, row, l);
    Vector a[Height];
    ACERL_UNROLL
    for (size_t t = 0; t < Height; ++t) {
      Source::read(a[t], from + t * kLanes<Vector>, p, l);
    }
    ACERL_UNROLL
    for (size_t j = 0; j < Width; ++j) {
      const double b = *p.b.at(l, column + j);
      ACERL_UNROLL
      for (size_t t = 0; t < Height; ++t) sum[t][j] += a[t] * b;
    }
  }
  ACERL_UNROLL
  for (size_t t = 0; t < Height; ++t) {
    ACERL_UNROLL
    for (size_t j = 0; j < Width; ++j) {
      const Vector result = sum[t][j];
      std::memcpy(p.c.at(row + t * kLanes<Vector>, column + j), &result,
                  sizeof(Vector));
    }
  }
}

// Height x Width dot products of c += a' b.
template <typename Vector, size_t Height, size_t Width, typename Source>
ACERL_INLINE void cross_tile(const Product& p, Source& source, size_t inner,
                             size_t column) {
  Vector sum[Width][Height] = {};
  size_t row = 0;
  for (; row + kLanes<Vector> <= p.rows; row += kLanes<Vector>) {
    source.step();
    Vector a[Height];
    ACERL_UNROLL
    for (size_t t = 0; t < Height; ++t) {
      Source::read(a[t], Source::at(p, row, inner + t), p, inner + t);
    }
    ACERL_UNROLL
    for (size_t j = 0; j < Width; ++j) {
      Vector b;
      load(b, p.b.at(row, column + j));
      ACERL_UNROLL
      for (size_t t = 0; t < Height; ++t) sum[j][t] += a[t] * b;
    }
  }
  ACERL_UNROLL
  for (size_t j = 0; j < Width; ++j) {
    add_sums_to<Height>(p.c.at(inner, column + j), sum[j]);
  }
  for (; row < p.rows; ++row) {
    for (size_t t = 0; t < Height; ++t) {
      double a = 0;
      Source::read(a, Source::at(p, row, inner + t), p, inner + t);
      for (size_t j = 0; j < Width; ++j) {
        *p.c.at(inner + t, column + j) += a * *p.b.at(row, column + j);
      }
    }
  }
}

// One strip of tiles across all columns, in widths as even as possible.
template <bool Cross, typename Vector, size_t Height,
          size_t Width = kTileColumns, typename Source>
ACERL_INLINE void strip(const Product& p, Source& source, size_t position,
                        size_t column = 0) {
  for (; column < p.columns; column += Width) {
    const size_t left = p.columns - column;
    const size_t tiles = (left + Width - 1) / Width;
    if (left <= tiles * (Width - 1)) break;
    if constexpr (Cross) {
      cross_tile<Vector, Height, Width>(p, source, position, column);
    } else {
      multiply_tile<Vector, Height, Width>(p, source, position, column);
    }
  }
  if constexpr (Width > 1) {
    strip<Cross, Vector, Height, Width - 1>(p, source, position, column);
  }
}

template <typename Set, typename Source>
ACERL_INLINE void multiply(const Product& p) {
  using Vector = typename Set::Vector;
  constexpr size_t kRows = Set::kHeight * kLanes<Vector>;
  Source source(p, kRows);
  size_t row = 0;
  if constexpr (kIsPlain<Source>) {
    constexpr size_t kTallRows = kTall * kLanes<Vector>;
    for (; p.columns == 1 && row + kTallRows <= p.rows; row += kTallRows) {
      multiply_tile<Vector, kTall, 1>(p, source, row, 0);
    }
  }
  for (; row + kRows <= p.rows; row += kRows) {
    strip<false, Vector, Set::kHeight>(p, source, row);
  }
  for (; row + kLanes<Vector> <= p.rows; row += kLanes<Vector>) {
    strip<false, Vector, 1>(p, source, row);
  }
  for (; row < p.rows; ++row) strip<false, double, 1>(p, source, row);
}

template <typename Set, typename Source>
ACERL_INLINE void cross(const Product& p) {
  using Vector = typename Set::Vector;
  Source source(p, Set::kHeight * kLanes<Vector>);
  size_t inner = 0;
  if constexpr (kIsPlain<Source>) {
    for (; p.columns == 1 && inner + kTall <= p.inner; inner += kTall) {
      cross_tile<Vector, kTall, 1>(p, source, inner, 0);
    }
  }
  for (; inner + Set::kHeight <= p.inner; inner += Set::kHeight) {
    strip<true, Vector, Set::kHeight>(p, source, inner);
  }
  for (; inner < p.inner; ++inner) strip<true, Vector, 1>(p, source, inner);
}

// By value, so that the compiler sees that no store changes `p`.
template <bool Cross, typename Set, typename Source>
ACERL_INLINE void product_from(const Product p) {
  if constexpr (Cross) {
    cross<Set, Source>(p);
  } else {
    multiply<Set, Source>(p);
  }
}

template <bool Cross, typename Set>
ACERL_INLINE void product(const Product& p) {
  if (p.upcoming == nullptr && p.centres == nullptr) {
    product_from<Cross, Set, Reader<false, false>>(p);
  } else if (p.centres == nullptr) {
    product_from<Cross, Set, Reader<true, false>>(p);
  } else if (!p.gaps) {
    product_from<Cross, Set, Reader<true, true>>(p);
  } else {
    product_from<Cross, Set, Reader<true, true, true>>(p);
  }
}

template <typename Vector>
ACERL_INLINE double dot(const double* a, const double* b, size_t n) {
  Vector sums[kChains] = {};
  size_t i = 0;
  for (; i + kChains * kLanes<Vector> <= n; i += kChains * kLanes<Vector>) {
    ACERL_UNROLL
    for (size_t t = 0; t < kChains; ++t) {
      Vector left;
      Vector right;
      load(left, a + i + t * kLanes<Vector>);
      load(right, b + i + t * kLanes<Vector>);
      sums[t] += left * right;
    }
  }
  double sum = add_lanes(sums[0] + sums[1] + sums[2] + sums[3]);
  for (; i < n; ++i) sum += a[i] * b[i];
  return sum;
}

// Entries i onward of y += a * x, as many as fit in Vector.
template <typename Vector, typename Factor>
ACERL_INLINE void add_products_at(size_t i, Factor a, const double* x,
                                  double* y) {
  Vector term;
  Vector sum;
  load(term, x + i);
  load(sum, y + i);
  if constexpr (std::is_pointer_v<Factor>) {
    Vector factor;
    load(factor, a + i);
    sum += factor * term;
  } else {
    sum += a * term;
  }
  store(y + i, sum);
}

template <typename Vector, typename Factor>
ACERL_INLINE void add_products(Factor a, const double* x, size_t n, double* y) {
  size_t i = 0;
  ACERL_UNROLL
  for (; i + kLanes<Vector> <= n; i += kLanes<Vector>) {
    add_products_at<Vector>(i, a, x, y);
  }
  for (; i < n; ++i) add_products_at<double>(i, a, x, y);
}

template <typename Vector>
ACERL_INLINE void multiply_by(const double* a, size_t n, double* y) {
  size_t i = 0;
  for (; i + kLanes<Vector> <= n; i += kLanes<Vector>) {
    Vector factor;
    Vector value;
    load(factor, a + i);
    load(value, y + i);
    value *= factor;
    store(y + i, value);
  }
  for (; i < n; ++i) y[i] *= a[i];
}

// Entries i onward, as many as fit in Vector.
template <bool Clip, typename Vector>
ACERL_INLINE void centre_at(size_t i, const double* x, const Centring& by,
                            double* out) {
  Vector value;
  load(value, x + i);
  if constexpr (Clip) {
    value = value < by.low ? Vector{} + by.low : value;
    value = value > by.high ? Vector{} + by.high : value;
  }
  value -= by.mean;
  fill_gaps(value);
  store(out + i, value);
}

template <bool Clip, typename Vector>
ACERL_INLINE void centre(const double* x, size_t n, const Centring& by,
                         double* out) {
  size_t i = 0;
  for (; i + kLanes<Vector> <= n; i += kLanes<Vector>) {
    centre_at<Clip, Vector>(i, x, by, out);
  }
  for (; i < n; ++i) centre_at<Clip, double>(i, x, by, out);
}

template <typename Vector>
ACERL_INLINE void shifted_sums(const double* x, size_t n, double shift,
                               double* sums) {
  Vector first[kChains] = {};
  Vector second[kChains] = {};
  size_t i = 0;
  for (; i + kChains * kLanes<Vector> <= n; i += kChains * kLanes<Vector>) {
    ACERL_UNROLL
    for (size_t t = 0; t < kChains; ++t) {
      Vector v;
      load(v, x + i + t * kLanes<Vector>);
      v -= shift;
      first[t] += v;
      second[t] += v * v;
    }
  }
  double sum = add_lanes(first[0] + first[1] + first[2] + first[3]);
  double squares = add_lanes(second[0] + second[1] + second[2] + second[3]);
  for (; i < n; ++i) {
    sum += x[i] - shift;
    squares += (x[i] - shift) * (x[i] - shift);
  }
  sums[0] = sum;
  sums[1] = squares;
}

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are not expressions.
#define ACERL_DEFINE_KERNELS(Set, name, TARGET)                                \
  struct Set##Kernels {                                                        \
    template <bool Cross>                                                      \
    TARGET static void run_product(const Product& p) {                         \
      product<Cross, Set>(p);                                                  \
    }                                                                          \
    TARGET static double run_dot(const double* a, const double* b, size_t n) { \
      return dot<Set::Vector>(a, b, n);                                        \
    }                                                                          \
    template <typename Factor>                                                 \
    TARGET static void run_add(Factor a, const double* x, size_t n,            \
                               double* y) {                                    \
      add_products<Set::Vector>(a, x, n, y);                                   \
    }                                                                          \
    TARGET static void run_multiply_by(const double* a, size_t n, double* y) { \
      multiply_by<Set::Vector>(a, n, y);                                       \
    }                                                                          \
    TARGET static void run_centre(const double* x, size_t n, Centring by,      \
                                  double* out) {                               \
      if (by.low > -HUGE_VAL || by.high < HUGE_VAL) {                          \
        centre<true, Set::Vector>(x, n, by, out);                              \
      } else {                                                                 \
        centre<false, Set::Vector>(x, n, by, out);                             \
      }                                                                        \
    }                                                                          \
    TARGET static void run_sums(const double* x, size_t n, double shift,       \
                                double* sums) {                                \
      shifted_sums<Set::Vector>(x, n, shift, sums);                            \
    }                                                                          \
    static Kernels table() {                                                   \
      return {name,                                                            \
              run_product<false>,                                              \
              run_product<true>,                                               \
              run_dot,                                                         \
              run_add<double>,                                                 \
              run_add<const double*>,                                          \
              run_multiply_by,                                                 \
              run_centre,                                                      \
              run_sums};                                                       \
    }                                                                          \
  }
// NOLINTEND(bugprone-macro-parentheses)

ACERL_DEFINE_KERNELS(Portable, "portable", );

#ifdef ACERL_AVX2
struct Avx2 {
  using Vector = double __attribute__((vector_size(32)));
  static constexpr size_t kHeight = 2;
};
ACERL_DEFINE_KERNELS(Avx2, "avx2", __attribute__((target("avx2,fma"))));
#endif

#ifdef ACERL_AVX512
struct Avx512 {
  using Vector = double __attribute__((vector_size(64)));
  static constexpr size_t kHeight = 4;
};
ACERL_DEFINE_KERNELS(Avx512, "avx512", __attribute__((target("avx512f,fma"))));
#endif

std::vector<Kernels> detect_kernels() {
  std::vector<Kernels> found;
#ifdef ACERL_AVX512
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("fma")) {
    found.push_back(Avx512Kernels::table());
  }
#endif
#ifdef ACERL_AVX2
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
    found.push_back(Avx2Kernels::table());
  }
#endif
  found.push_back(PortableKernels::table());
  return found;
}

}  // namespace

const std::vector<Kernels>& available_kernels() {
  static const std::vector<Kernels> kernels = detect_kernels();
  return kernels;
}

}  // namespace acerl
