#include "host.h"

#include <chrono>
#include <new>
#include <optional>
#include <string>

#include "threads.h"

namespace {

const acerl::Kernels& kernels_named(const std::string& name) {
  for (const acerl::Kernels& kernels : acerl::available_kernels()) {
    if (name == kernels.name) return kernels;
  }
  Rcpp::stop("unknown instruction set");
}

SEXP failure(const char* key, double detail) {
  return Rcpp::List::create(Rcpp::Named("failure") = key,
                            Rcpp::Named("detail") = detail);
}

}  // namespace

SEXP with_runtime(const Rcpp::List& settings,
                  const std::function<SEXP(acerl::Runtime&)>& work) {
  acerl::Runtime runtime;
  runtime.kernels = &kernels_named(Rcpp::as<std::string>(settings["simd"]));

  using Clock = std::chrono::steady_clock;
  const Rcpp::RObject report = settings["report"];
  Clock::time_point due = Clock::now();
  const int count = Rcpp::as<int>(settings["threads"]);
  Threads threads(count, [&] {
    if (Clock::now() < due) return;
    Rcpp::checkUserInterrupt();
    if (!report.isNULL()) Rcpp::Function{report}(runtime.stage);
    due = Clock::now() + std::chrono::milliseconds(50);
  });
  runtime.checkpoint = [&] { threads.checkpoint(); };
  // One thread never enters TBB, which can crash in a forked child.
  if (count > 1) {
    runtime.threads = count;
    runtime.parallel = [&](std::size_t first, std::size_t last,
                           const acerl::Task& task) {
      threads.parallel(first, last, task);
    };
    runtime.beside = [&](const acerl::Job& job, const acerl::Step& step) {
      return threads.beside(job, step);
    };
  }

  // R's seed is opened only by work that draws from it.
  std::optional<Rcpp::RNGScope> seed;
  runtime.uniform = [&seed] {
    if (!seed) seed.emplace();
    return R::unif_rand();
  };

  try {
    const Rcpp::RObject result = work(runtime);
    seed.reset();
    return result;
  } catch (const acerl::Failure& error) {
    seed.reset();
    return failure(error.what(), error.detail);
  } catch (const std::bad_alloc&) {
    seed.reset();
    return failure("memory", 0);
  }
}

// [[Rcpp::export(rng = false)]]
Rcpp::CharacterVector cpp_instruction_sets() {
  Rcpp::CharacterVector names;
  for (const acerl::Kernels& kernels : acerl::available_kernels()) {
    names.push_back(kernels.name);
  }
  return names;
}
