#include "host.h"

#include <chrono>
#include <new>
#include <optional>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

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
  runtime.checkpoint = [&] {
    if (Clock::now() < due) return;
    Rcpp::checkUserInterrupt();
    if (!report.isNULL()) Rcpp::Function{report}(runtime.stage);
    due = Clock::now() + std::chrono::milliseconds(50);
  };
  Threads threads(count, Rcpp::as<bool>(settings["tbb"]));
  // One thread never enters TBB, which can crash in a forked child.
  if (count > 1) {
    runtime.threads = count;
    runtime.parallel = [&](std::size_t first, std::size_t last,
                           const acerl::Task& task) {
      threads.parallel(first, last, task);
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
  } catch (const std::logic_error&) {
    // Armadillo throws these two kinds, and Rcpp neither.
    seed.reset();
    return failure("numerical", 0);
  } catch (const std::runtime_error&) {
    seed.reset();
    return failure("numerical", 0);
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

// This lets tests see the threads. Each task waits a little, and the one at
// `failing` runs out of memory. Gives for each task the first task of its
// thread, or NA if it did not run.
// [[Rcpp::export(rng = false)]]
SEXP cpp_task_threads(int tasks, int failing, const Rcpp::List& settings) {
  return with_runtime(settings, [&](acerl::Runtime& runtime) -> SEXP {
    std::vector<std::thread::id> ids(tasks);
    runtime.for_each(tasks, 1e9, [&](std::size_t task) {
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
      if (static_cast<int>(task) + 1 == failing) throw std::bad_alloc();
      ids[task] = std::this_thread::get_id();
    });
    Rcpp::IntegerVector threads(tasks, NA_INTEGER);
    for (int task = 0; task < tasks; ++task) {
      if (ids[task] == std::thread::id()) continue;
      threads[task] =
          std::find(ids.begin(), ids.end(), ids[task]) - ids.begin() + 1;
    }
    return threads;
  });
}
