// Rotations and similarities, with the conventions of dev.loupe.api.math.
#pragma once

#include <Eigen/Geometry>
#include <cmath>

namespace loupe {

using Eigen::Matrix3d;
using Eigen::Quaterniond;
using Eigen::Vector3d;

inline Matrix3d crossMatrix(const Vector3d& v) {
  return (Matrix3d() << 0, -v.z(), v.y(), v.z(), 0, -v.x(), -v.y(), v.x(), 0).finished();
}

inline Quaterniond rotationOf(const Vector3d& turn) {
  const double angle = turn.norm();
  return angle > 0 ? Quaterniond(Eigen::AngleAxisd(angle, turn / angle)) : Quaterniond::Identity();
}

inline Vector3d turnOf(const Quaterniond& rotation) {
  const Eigen::AngleAxisd turn(rotation);
  return turn.angle() * turn.axis();
}

// Two unit rows at right angles to a unit vector and to each other.
inline Eigen::Matrix<double, 2, 3> axesAcross(const Vector3d& unit) {
  const Vector3d first = unit.unitOrthogonal();
  return (Eigen::Matrix<double, 2, 3>() << first.transpose(), unit.cross(first).transpose()).finished();
}

struct Similarity {
  // In a flat array: x, y, z, then the quaternion's x, y, z, w, then the scale.
  static constexpr int kLength = 8;

  Quaterniond rotation = Quaterniond::Identity();
  Vector3d translation = Vector3d::Zero();
  double scale = 1;

  static Similarity read(const double* flat) { return {Quaterniond(flat + 3).normalized(), Vector3d(flat), flat[7]}; }

  void write(double* flat) const {
    Vector3d::Map(flat) = translation;
    Eigen::Vector4d::Map(flat + 3) = rotation.coeffs();
    flat[7] = scale;
  }

  Matrix3d linear() const { return scale * rotation.toRotationMatrix(); }

  Similarity operator*(const Similarity& first) const {
    return {(rotation * first.rotation).normalized(), scale * (rotation * first.translation) + translation,
            scale * first.scale};
  }

  Similarity inverse() const { return {rotation.conjugate(), rotation.conjugate() * translation / -scale, 1 / scale}; }
};

}  // namespace loupe
