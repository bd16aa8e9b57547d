// Noise that differs between subjects, and the whitening that undoes it.
//
// As a vector over subjects, an edge is F beta_e + Z q_e + noise_e. F holds the
// mean and the covariates that were removed, and the noise has the covariance
// psi_e Omega, with one Omega for all edges. Omega has a block for each person:
// the variances of their scans, and the correlations between those.
//
// With W = Omega^(-1/2), and P the projection off W F, the edges P W x_e have
// equal and independent noise in the n - k dimensions that P leaves.
#pragma once

#include <memory>

#include "core/data/edge_data.h"
#include "core/linalg/block_diagonal.h"

namespace acerl {

// What is known of the subjects before a fit.
struct SubjectDesign {
  mat removed;  // an orthonormal basis of F
  uvec people;  // from 0
};

class SubjectNoise {
 public:
  // Omega = I. The edges of `standard` have variance 1, and those whose entry
  // of `counts` is 0 say nothing about Omega.
  SubjectNoise(EdgeData standard, vec counts, const SubjectDesign& design,
               const Clipping& clipping);

  // Fits Omega to the residuals on some scores. It stays as it is, and this
  // returns false, unless the residuals contradict it beyond chance. The
  // other methods need one call of it, for which there may be no scores.
  bool learn(const mat& scores);

  // The whitened edges, each divided by the root of its entry of `units()`.
  EdgeData whitened() const;
  vec units() const;
  // Scores of the whitened edges from those of the subjects, and back.
  mat whiten(const mat& scores) const;
  mat unwhiten(const mat& scores) const;

  // The diagonal of Omega.
  vec variances() const { return omega_.diagonal(); }

  // How far the edges' residuals on some scores are from independent, as a
  // statistic that is about standard normal if they are independent.
  double dependence(const mat& scores) const;

 private:
  // Of the whitened residuals r_e, in units of the whitened edge.
  struct Residuals {
    mat basis;               // of W F, and then of the scores
    BlockDiagonal products;  // sum_e r_e r_e'
    vec shares;              // |r_e|^2, or 0 for an edge that does not count
  };

  struct Step {
    BlockDiagonal omega;
    // Its squared length, which by chance is about chi-squared.
    double misfit;
    double parameters;
  };

  SubjectNoise(EdgeData standard, vec counts, mat removed, BlockDiagonal omega);

  // It also brings `squares_` up to date.
  Residuals residuals(const mat& scores);
  Step em_step(const Residuals& found) const;
  // Scales Omega so that what F leaves of the noise has the mean variance 1.
  void set_omega(BlockDiagonal omega);
  const mat& removed_basis() const {
    return whitening_ ? whitening_->removed : removed_;
  }
  // Some whole people, without their gaps. `rows` gets their subjects.
  SubjectNoise sample(uword most, uvec& rows) const;

  EdgeData standard_;
  vec counts_;
  mat removed_;
  // The share of the values that are there, of each subject and of each edge,
  // over that of the most complete subject.
  vec subject_shares_;
  vec edge_shares_;
  double square_variance_ = 2;  // of the square of a standardised value
  BlockDiagonal omega_;
  BlockDiagonal root_;
  // Null if there is nothing to do: Omega = I, and only the mean was removed.
  std::shared_ptr<const Whitening> whitening_;
  vec squares_;  // |P W x_e|^2
  Residuals last_;
};

}  // namespace acerl
