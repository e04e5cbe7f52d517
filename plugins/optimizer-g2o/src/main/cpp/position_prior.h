// A measurement of a camera's centre along one direction.
#pragma once

#include <g2o/core/base_unary_edge.h>

#include "observation.h"

namespace loupe {

struct PositionEdge final : g2o::BaseUnaryEdge<1, Vector3d, CameraVertex> {
  // The direction over the sigma.
  Vector3d along;

  CameraVertex& camera() const { return *static_cast<CameraVertex*>(_vertices[0]); }

  // A step turns the camera about its centre, which therefore stays.
  Eigen::Matrix<double, 1, 6> byCamera() const {
    return (Eigen::Matrix<double, 1, 6>() << -(camera().estimate().rotation * along).transpose(), 0, 0, 0).finished();
  }

  void addCurvature() { camera().curvature += byCamera().cwiseAbs2().transpose(); }
  double jacobianError() { return jacobianGap(*this, camera(), byCamera()); }

  void computeError() override { _error[0] = along.dot(camera().estimate().inverse().translation - _measurement); }
  void linearizeOplus() override { _jacobianOplusXi = byCamera() * camera().units.asDiagonal(); }
  bool read(std::istream&) override { return false; }
  bool write(std::ostream&) const override { return false; }
};

}  // namespace loupe
