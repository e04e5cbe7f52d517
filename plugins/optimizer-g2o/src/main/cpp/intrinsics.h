// Unknown intrinsics, and the observations that depend on them.
#pragma once

#include <g2o/core/base_fixed_sized_edge.h>
#include <g2o/core/base_unary_edge.h>

#include "observation.h"

namespace loupe {

using Vector6d = Eigen::Matrix<double, 6, 1>;

struct IntrinsicsVertex final : Vertex<6, Vector6d> {
  void step(const Tangent& tangent) override { _estimate += tangent; }
};

struct PriorEdge final : g2o::BaseUnaryEdge<6, Vector6d, IntrinsicsVertex> {
  IntrinsicsVertex& intrinsics() const { return *static_cast<IntrinsicsVertex*>(_vertices[0]); }

  void computeError() override { _error = intrinsics().estimate() - _measurement; }
  void linearizeOplus() override { _jacobianOplusXi = intrinsics().units.asDiagonal(); }
  bool read(std::istream&) override { return false; }
  bool write(std::ostream&) const override { return false; }
};

// The error is the chord from the moved bearing, over the factor by which its sigma has grown.
class LensObservationEdge final : public g2o::BaseFixedSizedEdge<3, Vector3d, PointVertex, CameraVertex, IntrinsicsVertex> {
 public:
  // A column for each unknown: the derivatives of the bearing, and of the sigma's logarithm.
  Eigen::Matrix<double, 4, 6> slopes;

  PointVertex& point() const { return *static_cast<PointVertex*>(_vertices[0]); }
  CameraVertex& camera() const { return *static_cast<CameraVertex*>(_vertices[1]); }
  IntrinsicsVertex& intrinsics() const { return *static_cast<IntrinsicsVertex*>(_vertices[2]); }

  void computeError() override { _error = gain() * (Sight{point(), camera()}.direction() - moved().normalized()); }

  void linearizeOplus() override {
    const Derivatives by = differentiate();
    std::get<0>(_jacobianOplus) = by.point * point().units.asDiagonal();
    std::get<1>(_jacobianOplus) = by.camera * camera().units.asDiagonal();
    std::get<2>(_jacobianOplus) = by.intrinsics * intrinsics().units.asDiagonal();
  }

  void addCurvature() {
    const Derivatives by = differentiate();
    const double weight = information()(0, 0);
    point().curvature += weight * by.point.colwise().squaredNorm().transpose();
    camera().curvature += weight * by.camera.colwise().squaredNorm().transpose();
    intrinsics().curvature += weight * by.intrinsics.colwise().squaredNorm().transpose();
  }

  double jacobianError() {
    const Derivatives by = differentiate();
    return std::max({jacobianGap(*this, point(), by.point), jacobianGap(*this, camera(), by.camera),
                     jacobianGap(*this, intrinsics(), by.intrinsics)});
  }

  bool read(std::istream&) override { return false; }
  bool write(std::ostream&) const override { return false; }

 private:
  struct Derivatives {
    Matrix3d point;
    Eigen::Matrix<double, 3, 6> camera;
    Eigen::Matrix<double, 3, 6> intrinsics;
  };

  Vector3d moved() const { return _measurement + slopes.topRows<3>() * intrinsics().estimate(); }
  double gain() const { return std::exp(-slopes.row(3).dot(intrinsics().estimate())); }

  Derivatives differentiate() const {
    const Sight sight{point(), camera()};
    const Vector3d bearing = moved().normalized();
    Derivatives by;
    sight.chain<3>(gain() * Matrix3d::Identity(), by.point, by.camera);
    by.intrinsics = -gain() * ((Matrix3d::Identity() - bearing * bearing.transpose()) * slopes.topRows<3>() / moved().norm() +
                               (sight.direction() - bearing) * slopes.row(3));
    return by;
  }
};

}  // namespace loupe
