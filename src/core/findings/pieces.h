// The connected pieces of a graph, by union-find.
#pragma once

#include <cstddef>
#include <numeric>
#include <utility>
#include <vector>

namespace acerl {

class Pieces {
 public:
  explicit Pieces(std::size_t nodes) : parent_(nodes), edges_(nodes, 0) {
    std::iota(parent_.begin(), parent_.end(), std::size_t{0});
  }

  // The node that stands for the piece of `node`.
  std::size_t root(std::size_t node) {
    while (parent_[node] != node) {
      parent_[node] = parent_[parent_[node]];
      node = parent_[node];
    }
    return node;
  }

  // Adds an edge, and returns the number of edges in its piece.
  std::size_t join(std::size_t from, std::size_t to) {
    std::size_t large = root(from);
    std::size_t small = root(to);
    if (large != small) {
      if (edges_[large] < edges_[small]) std::swap(large, small);
      parent_[small] = large;
      edges_[large] += edges_[small];
    }
    return ++edges_[large];
  }

 private:
  std::vector<std::size_t> parent_;
  std::vector<std::size_t> edges_;
};

}  // namespace acerl
