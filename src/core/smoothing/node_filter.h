// The filter F that smooths a column of loadings over the nodes.
//
// With X_i a subject's centred network, the mean of X_i X_i' = U diag(l) U'
// says which nodes vary together. F takes a column as a matrix B to
//   U [(U' B V) / (1 + (c / (l_a m_b))^2)] V',
// entry by entry, and keeps the edges of the data. V and m are U and l, unless
// the network is directed: then they come from X_i' X_i. F is symmetric and
// positive semidefinite, and the strength c = 0 makes it the identity.
#pragma once

#include "core/data/edge_data.h"
#include "core/linalg/algebra.h"

namespace acerl {

// The two nodes of each edge of some data.
struct EdgeEnds {
  uvec from;
  uvec to;
  uword nodes = 0;
  bool directed = false;

  EdgeEnds subset(const uvec& edges) const {
    return {from(edges), to(edges), nodes, directed};
  }
};

class NodeFilter {
 public:
  NodeFilter(const EdgeData& data, EdgeEnds ends);

  // F is then scaled so that its largest gain is 1, which changes no
  // eigenvector.
  void set_strength(double strength);

  // F y
  mat apply(const mat& y) const;

 private:
  void filter_column(const double* column, double* result) const;

  const Runtime& runtime_;
  EdgeEnds ends_;
  EigenPairs left_;
  EigenPairs right_;
  // U', V and their transposes, padded with zeros for the kernels.
  mat left_in_;
  mat right_in_;
  mat left_out_;
  mat right_out_;
  mat gains_;
};

}  // namespace acerl
