// Runs the core without R, for tools/check-platforms.R. It maps a file of
// subjects x edges correlations, and prints one named row of numbers a result.
#include <cmath>
#include <cstdio>
#include <new>
#include <string>

#include "core/compute/simd.h"
#include "core/connectivity/mutual_information.h"
#include "core/connectivity/tangent.h"
#include "core/embedding/embedding.h"
#include "core/embedding/estimator.h"
#include "core/embedding/loss.h"
#include "mapping.h"
#include "pool.h"

namespace {

using acerl::mat;
using std::size_t;

void print(const char* name, const mat& values) {
  std::printf("%s", name);
  for (const double value : values) std::printf(" %.17g", value);
  std::printf("\n");
}

void print_fits(acerl::Runtime& runtime, const double* values, size_t subjects,
                size_t edges) {
  acerl::DataMatrix x;
  x.values = values;
  x.stored_rows = subjects;
  x.complete = true;
  const auto columns = arma::regspace<acerl::uvec>(0, edges - 1);
  const acerl::Moments moments = acerl::edge_moments(runtime, x, columns);
  const acerl::vec scale = arma::ones(edges) / std::sqrt(subjects);
  const acerl::EdgeData data(runtime, x, columns, moments.mean, scale,
                             moments.variance);
  print("gram", data.gram());
  const auto fit = [&](const char* name, size_t sparsity,
                       const acerl::Loss& loss) {
    acerl::FitOptions options;
    options.rank = 3;
    options.sparsity = sparsity;
    options.loss = &loss;
    options.inner = options.outer = 1000;
    options.tolerance = 1e-9;
    const acerl::Embedding found =
        acerl::describe_fit(data, options, acerl::fit_acerl(data, options, {}));
    print(name, found.fit.rows.dense(edges));
  };
  fit("all_edges", edges, acerl::plain_loss());
  fit("sparse", 50, acerl::plain_loss());
  fit("weighted", 50, acerl::weighted_loss());
}

void print_logarithms(const acerl::Runtime& runtime, const double* values,
                      size_t subjects, size_t nodes) {
  acerl::Correlations data{values, subjects, nodes, {}, {}, false};
  for (size_t to = 1; to < nodes; ++to) {
    for (size_t from = 0; from < to; ++from) {
      data.from.push_back(from);
      data.to.push_back(to);
    }
  }
  const mat identity = arma::eye(nodes, nodes);
  mat edges(subjects, data.from.size(), arma::fill::zeros);
  acerl::tangent_edges(runtime, data, 0.3, 0, identity.memptr(),
                       edges.memptr());
  print("logarithms", edges);
}

bool passes_exceptions_on(Pool& pool) {
  try {
    pool.run(0, 64, [](size_t task) {
      if (task == 40) throw std::bad_alloc();
    });
  } catch (const std::bad_alloc&) {
    return true;
  }
  return false;
}

// Debian's MinGW is patched to spill without alignment, but others are not. So
// this spills as they do, and crashes unless simd.h has replaced the moves.
void spill_out_of_line() {
#if defined(_WIN32) && defined(ACERL_AVX2)
  if (!__builtin_cpu_supports("avx2")) return;
  alignas(32) static double stack[8];
  asm volatile(
      "vmovapd %%ymm0, (%0); vmovaps %%ymm0, (%0); vmovdqa %%ymm0, (%0)"
      :
      : "r"(stack + 2)
      : "memory");
#endif
}

}  // namespace

// The arguments are the file, and the numbers of subjects, nodes and threads.
int main(int count, char** arguments) {
  if (count != 5) return 1;
  const size_t subjects = std::stoul(arguments[2]);
  const size_t nodes = std::stoul(arguments[3]);
  const size_t edges = nodes * (nodes - 1) / 2;
  const Mapping file(arguments[1], subjects * edges * sizeof(double));
  const auto* const values = static_cast<const double*>(file.data());
  acerl::Runtime runtime;
  runtime.threads = std::stoul(arguments[4]);
  Pool pool(static_cast<int>(runtime.threads));
  if (values == nullptr || !passes_exceptions_on(pool)) return 1;
  spill_out_of_line();
  runtime.kernels = &acerl::available_kernels().front();
  std::printf("instructions %s\n", runtime.kernels->name);
  runtime.checkpoint = [] {};
  runtime.parallel = [&](size_t first, size_t last, const acerl::Task& task) {
    pool.run(first, last, task);
  };
  print_fits(runtime, values, subjects, edges);
  print_logarithms(runtime, values, subjects, nodes);
  print("information",
        acerl::vec(acerl::mutual_information(runtime, values, subjects, 9, 4)));
}
