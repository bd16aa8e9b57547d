#include "host.h"

#include <chrono>
#include <new>
#include <optional>
#include <string>

#include "parallel.h"

namespace {

#if RCPP_PARALLEL_USE_TBB

// parallelFor() makes a new arena for each loop, and workers take longer to
// join one than our short loops run. So one arena is kept.
void run_on_threads(int threads, std::size_t first, std::size_t last,
                    const acerl::Task& task) {
  // Never destroyed: TBB may be gone before this library's statics are.
  static auto* const arena = new tbb::task_arena(threads);
  if (arena->max_concurrency() != threads) {
    arena->terminate();
    arena->initialize(threads);
  }
  arena->execute(
      [&] { tbb::parallel_for(first, last, task, tbb::simple_partitioner()); });
}

#else

class TaskWorker : public RcppParallel::Worker {
 public:
  explicit TaskWorker(const acerl::Task& task) : task_(task) {}
  void operator()(std::size_t begin, std::size_t end) override {
    for (std::size_t i = begin; i < end; ++i) task_(i);
  }

 private:
  const acerl::Task& task_;
};

void run_on_threads(int threads, std::size_t first, std::size_t last,
                    const acerl::Task& task) {
  TaskWorker worker(task);
  RcppParallel::parallelFor(first, last, worker, 1, threads);
}

#endif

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

  // One thread never enters TBB, which can crash in a forked child.
  const int threads = Rcpp::as<int>(settings["threads"]);
  if (threads > 1) {
    runtime.threads = threads;
    runtime.parallel = [threads](std::size_t first, std::size_t last,
                                 const acerl::Task& task) {
      run_on_threads(threads, first, last, task);
    };
  }

  using Clock = std::chrono::steady_clock;
  const Rcpp::RObject report = settings["report"];
  Clock::time_point due = Clock::now();
  runtime.checkpoint = [&] {
    if (Clock::now() < due) return;
    Rcpp::checkUserInterrupt();
    if (!report.isNULL()) Rcpp::Function{report}(runtime.stage);
    due = Clock::now() + std::chrono::milliseconds(50);
  };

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
