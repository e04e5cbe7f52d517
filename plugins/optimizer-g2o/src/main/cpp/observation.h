// Cameras, points and the bearings between them.
#pragma once

#include "elements.h"
#include "geometry.h"

namespace loupe {

// Camera from world. The tangent is translation, then rotation, in the camera's frame.
struct CameraVertex final : Vertex<6, Similarity> {
  void step(const Tangent& tangent) override {
    _estimate = Similarity{rotationOf(tangent.tail<3>()), tangent.head<3>(), 1} * _estimate;
  }
};

// A direction and an inverse range from a fixed origin, so that far points converge as fast as near ones.
struct PointVertex final : Vertex<3, Eigen::Vector4d> {
  Vector3d origin;
  double leastInverseRange = 0;

  Vector3d direction() const { return _estimate.head<3>(); }
  double inverseRange() const { return _estimate[3]; }

  void step(const Tangent& tangent) override {
    _estimate.head<3>() = (direction() + axesAcross(direction()).transpose() * tangent.head<2>()).normalized();
    _estimate[3] = std::max(leastInverseRange, inverseRange() + tangent[2]);
  }
};

// The direction in which a camera sees a point.
struct Sight {
  const PointVertex& point;
  const CameraVertex& camera;

  Vector3d direction() const { return ray().normalized(); }

  // Carries an error's derivative by the direction on to each vertex's step().
  template <int D>
  void chain(const Eigen::Matrix<double, D, 3>& byDirection, Eigen::Matrix<double, D, 3>& byPoint,
             Eigen::Matrix<double, D, 6>& byCamera) const {
    const Vector3d along = ray();
    const Vector3d unit = along.normalized();
    const Eigen::Matrix<double, D, 3> byRay =
        (byDirection - (byDirection * unit) * unit.transpose()) / std::max(along.norm(), 1e-12);
    byPoint << byRay * camera.estimate().rotation.toRotationMatrix() * axesAcross(point.direction()).transpose(),
        byRay * origin();
    byCamera << point.inverseRange() * byRay, -byRay * crossMatrix(along);
  }

 private:
  Vector3d origin() const { return camera.estimate().rotation * point.origin + camera.estimate().translation; }
  Vector3d ray() const { return camera.estimate().rotation * point.direction() + point.inverseRange() * origin(); }
};

// The error is the direction's place on the equal-area map about the bearing, whose length is the chord.
class ObservationEdge final : public Edge<2, Vector3d, PointVertex, CameraVertex> {
 public:
  void setMeasurement(const Vector3d& bearing) override {
    _measurement = bearing;
    axes_ = axesAcross(bearing);
  }

  void computeError() override {
    const Vector3d direction = Sight{a(), b()}.direction();
    _error = stretch(direction) * axes_ * direction;
  }

  void differentiate(ByA& byPoint, ByB& byCamera) const override {
    const Sight sight{a(), b()};
    const Vector3d direction = sight.direction();
    const double gain = stretch(direction);
    sight.chain<2>(gain * (axes_ - gain * gain / 4 * (axes_ * direction) * _measurement.transpose()), byPoint, byCamera);
  }

 private:
  double stretch(const Vector3d& direction) const {
    return std::sqrt(2 / std::max(1 + _measurement.dot(direction), 1e-12));
  }

  Eigen::Matrix<double, 2, 3> axes_;
};

}  // namespace loupe
