// Bundle adjustment on bearings.
#pragma once

#include "elements.h"
#include "geometry.h"
#include "minimise.h"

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

// The error is the direction's place on the equal-area map about the bearing, whose length is the chord.
class SightingEdge final : public Edge<2, Vector3d, PointVertex, CameraVertex> {
 public:
  void setMeasurement(const Vector3d& bearing) override {
    _measurement = bearing;
    axes_ = axesAcross(bearing);
  }

  void computeError() override {
    const Vector3d direction = (b().estimate().rotation * a().direction() + a().inverseRange() * origin()).normalized();
    _error = stretch(direction) * axes_ * direction;
  }

  void differentiate(ByA& byPoint, ByB& byCamera) const override {
    const Matrix3d turn = b().estimate().rotation.toRotationMatrix();
    const Vector3d from = origin();
    const Vector3d ray = turn * a().direction() + a().inverseRange() * from;
    const Vector3d direction = ray.normalized();
    const double gain = stretch(direction);
    const Eigen::Matrix<double, 2, 3> byDirection =
        gain * (axes_ - gain * gain / 4 * (axes_ * direction) * _measurement.transpose());
    const Eigen::Matrix<double, 2, 3> byRay =
        (byDirection - (byDirection * direction) * direction.transpose()) / std::max(ray.norm(), 1e-12);
    byPoint << byRay * turn * axesAcross(a().direction()).transpose(), byRay * from;
    byCamera << a().inverseRange() * byRay, -byRay * crossMatrix(ray);
  }

 private:
  Vector3d origin() const { return b().estimate().rotation * a().origin + b().estimate().translation; }

  double stretch(const Vector3d& direction) const {
    return std::sqrt(2 / std::max(1 + _measurement.dot(direction), 1e-12));
  }

  Eigen::Matrix<double, 2, 3> axes_;
};

// The arrays of NativeSolver.bundle.
struct BundleArrays {
  enum Hold { kFree, kRotation, kPose };

  std::vector<double> cameras;
  std::vector<int> holds;
  std::vector<double> points;
  std::vector<int> ends;
  std::vector<double> sightings;
};

class Bundle {
 public:
  Bundle(BundleArrays& arrays, const Settings& settings)
      : arrays_(arrays), graph_(settings), points_(arrays.points.size() / 3) {
    require(arrays.cameras.size() == Similarity::kLength * arrays.holds.size() && arrays.points.size() % 3 == 0 &&
                arrays.ends.size() % 2 == 0 && arrays.sightings.size() == 2 * arrays.ends.size(),
            "the arrays' lengths do not agree");
    for (size_t i = 0; i < arrays.holds.size(); i++) {
      addCamera(Similarity::read(&arrays.cameras[Similarity::kLength * i]), arrays.holds[i]);
    }
    for (size_t i = 0; i < arrays.ends.size() / 2; i++) {
      addSighting(arrays.ends[2 * i], arrays.ends[2 * i + 1], &arrays.sightings[4 * i]);
    }
  }

  double jacobianError() const { return graph_.jacobianError(); }

  // Writes the solution over the arrays.
  Report solve() {
    const auto& edges = graph_.edges();
    // The Schur complement must not be empty, so with no free camera a weightless one stands in.
    if (!edges.empty() && std::all_of(edges.begin(), edges.end(), [](auto* edge) { return edge->b().fixed(); })) {
      SightingEdge* real = edges.front();
      SightingEdge* idle = graph_.addEdge(&real->a(), addCamera(real->b().estimate(), BundleArrays::kFree));
      idle->setMeasurement(real->measurement());
      idle->information().setZero();
    }
    for (SightingEdge* edge : edges) edge->addCurvature();
    for (CameraVertex* camera : cameras_) camera->chooseUnits();
    forEachPoint([](PointVertex& point, double*) { point.chooseUnits(); });
    const Report report = graph_.minimise(std::make_unique<NormalEquations<6, 3>>([this] { holdAtInfinity(); }));
    for (size_t i = 0; i < arrays_.holds.size(); i++) {
      cameras_[i]->estimate().write(&arrays_.cameras[Similarity::kLength * i]);
    }
    forEachPoint([](PointVertex& point, double* position) {
      Vector3d::Map(position) = point.origin + point.direction() / point.inverseRange();
    });
    return report;
  }

 private:
  // A point that wants to pass infinity is held at so many times its cameras' extent.
  static constexpr double kFarthest = 1e4;

  template <typename Action>
  void forEachPoint(Action action) {
    for (size_t i = 0; i < points_.size(); i++) {
      if (points_[i] != nullptr) action(*points_[i], &arrays_.points[3 * i]);
    }
  }

  // Stiffens the range of each point that pulls against its limit; the step would be cut short there anyway.
  void holdAtInfinity() {
    forEachPoint([](PointVertex& point, double*) {
      if (point.inverseRange() <= point.leastInverseRange && point.b()[2] < 0) {
        point.A()(2, 2) += 1e12;
      }
    });
  }

  CameraVertex* addCamera(const Similarity& cameraFromWorld, int hold) {
    CameraVertex* camera = graph_.addVertex<CameraVertex>();
    camera->setEstimate(cameraFromWorld);
    camera->setFixed(hold == BundleArrays::kPose);
    if (hold == BundleArrays::kRotation) camera->units.tail<3>().setZero();
    cameras_.push_back(camera);
    centres_.push_back(cameraFromWorld.inverse().translation);
    return camera;
  }

  void addSighting(size_t camera, size_t index, const double* sighting) {
    require(camera < arrays_.holds.size() && index < points_.size(), "an observation names no camera or no point");
    require(sighting[3] > 0, "an observation's sigma is not positive");
    if (points_[index] == nullptr) {
      const Vector3d offset = Vector3d(&arrays_.points[3 * index]) - centres_[camera];
      require(offset.norm() > 0, "a point is not finite, or lies at its camera's centre");
      points_[index] = graph_.addVertex<PointVertex>();
      points_[index]->origin = centres_[camera];
      points_[index]->setEstimate(offset.homogeneous() / offset.norm());
      points_[index]->leastInverseRange = 1 / offset.norm();
      points_[index]->setMarginalized(true);
    }
    PointVertex* point = points_[index];
    const double extent = (centres_[camera] - point->origin).norm();
    point->leastInverseRange = std::min(point->leastInverseRange, 1 / (kFarthest * extent));
    SightingEdge* edge = graph_.addEdge(point, cameras_[camera]);
    edge->setMeasurement(Vector3d(sighting).normalized());
    edge->setInformation(Eigen::Matrix2d::Identity() / (sighting[3] * sighting[3]));
  }

  BundleArrays& arrays_;
  Graph<SightingEdge> graph_;
  std::vector<CameraVertex*> cameras_;
  std::vector<Vector3d> centres_;
  std::vector<PointVertex*> points_;
};

}  // namespace loupe
