// Bundle adjustment on bearings.
#pragma once

#include "intrinsics.h"
#include "minimise.h"
#include "position_prior.h"

namespace loupe {

// The arrays of NativeSolver.bundle.
struct BundleArrays {
  enum Hold { kFree, kRotation, kPose };

  std::vector<double> cameras;
  std::vector<int> holds;
  std::vector<double> points;
  std::vector<int> ends;
  std::vector<double> observations;
  std::vector<double> intrinsics;
  std::vector<double> jacobians;
  std::vector<double> priors;
};

class Bundle {
 public:
  Bundle(BundleArrays& arrays, const Settings& settings)
      : arrays_(arrays), graph_(settings), points_(arrays.points.size() / 3) {
    require(arrays.cameras.size() == Similarity::kLength * arrays.holds.size() && arrays.points.size() % 3 == 0 &&
                arrays.ends.size() % 2 == 0 && arrays.observations.size() == 2 * arrays.ends.size(),
            "the arrays' lengths do not agree");
    require(arrays.intrinsics.size() % kSet == 0 &&
                arrays.jacobians.size() == (arrays.intrinsics.empty() ? 0 : kJacobian * arrays.ends.size() / 2),
            "the lengths of the intrinsics' arrays do not agree");
    for (size_t at = 0; at < arrays.intrinsics.size(); at += kSet) addIntrinsics(&arrays.intrinsics[at]);
    for (size_t i = 0; i < arrays.holds.size(); i++) {
      addCamera(Similarity::read(&arrays.cameras[Similarity::kLength * i]), arrays.holds[i]);
    }
    for (size_t i = 0; i < arrays.ends.size() / 2; i++) {
      addObservation(arrays.ends[2 * i], arrays.ends[2 * i + 1], &arrays.observations[4 * i],
                  intrinsics_.empty() ? nullptr : &arrays.jacobians[kJacobian * i]);
    }
    require(arrays.priors.size() % kPrior == 0, "the length of the priors' array is wrong");
    for (size_t at = 0; at < arrays.priors.size(); at += kPrior) addPrior(&arrays.priors[at]);
  }

  double jacobianError() const {
    double largest = graph_.jacobianError();
    for (LensObservationEdge* edge : lensEdges_) largest = std::max(largest, edge->jacobianError());
    for (PositionEdge* edge : positionEdges_) largest = std::max(largest, edge->jacobianError());
    return largest;
  }

  // Writes the solution over the arrays.
  Report solve() {
    const auto& edges = graph_.edges();
    // The Schur complement must not be empty, so with no free camera a weightless one stands in.
    if (!edges.empty() && std::all_of(edges.begin(), edges.end(), [](auto* edge) { return edge->b().fixed(); })) {
      ObservationEdge* real = edges.front();
      ObservationEdge* idle = graph_.addEdge(&real->a(), addCamera(real->b().estimate(), BundleArrays::kFree));
      idle->setMeasurement(real->measurement());
      idle->information().setZero();
    }
    for (ObservationEdge* edge : edges) edge->addCurvature();
    for (LensObservationEdge* edge : lensEdges_) edge->addCurvature();
    for (PositionEdge* edge : positionEdges_) edge->addCurvature();
    for (IntrinsicsVertex* set : intrinsics_) set->chooseUnits();
    for (CameraVertex* camera : cameras_) camera->chooseUnits();
    forEachPoint([](PointVertex& point, double*) { point.chooseUnits(); });
    auto owned = std::make_unique<NormalEquations<6, 3>>([this] { holdAtInfinity(); });
    g2o::BlockSolverBase& equations = *owned;
    const Report report = graph_.minimise(std::move(owned));
    writeIntrinsics(equations);
    for (size_t i = 0; i < arrays_.holds.size(); i++) {
      cameras_[i]->estimate().write(&arrays_.cameras[Similarity::kLength * i]);
    }
    forEachPoint([](PointVertex& point, double* position) {
      Vector3d::Map(position) = point.origin + point.direction() / point.inverseRange();
    });
    return report;
  }

 private:
  // A point that wants to pass infinity is held at this multiple of its cameras' extent.
  static constexpr double kFarthest = 1e4;

  static constexpr size_t kSet = 12;
  static constexpr size_t kJacobian = 25;
  static constexpr size_t kPrior = 7;

  void addPrior(const double* prior) {
    require(prior[0] >= 0 && prior[0] < static_cast<double>(cameras_.size()), "a prior names no camera");
    PositionEdge* edge = graph_.addOther<PositionEdge>({cameras_[static_cast<size_t>(prior[0])]}, false);
    edge->setMeasurement(Vector3d(prior + 1));
    edge->along = Vector3d(prior + 4);
    edge->information().setIdentity();
    positionEdges_.push_back(edge);
  }

  void addIntrinsics(const double* prior) {
    IntrinsicsVertex* set = graph_.addVertex<IntrinsicsVertex>();
    set->setEstimate(Vector6d::Zero());
    for (int i = 0; i < 6; i++) set->curvature[i] = prior[6 + i] > 0 ? 1 / (prior[6 + i] * prior[6 + i]) : 0;
    PriorEdge* edge = graph_.addOther<PriorEdge>({set}, false);
    edge->setMeasurement(Vector6d(prior));
    edge->setInformation(Eigen::Matrix<double, 6, 6>(set->curvature.asDiagonal()));
    intrinsics_.push_back(set);
  }

  // A variance is one number of the solution for a unit right-hand side. Where there is none, the prior's stands.
  void writeIntrinsics(g2o::BlockSolverBase& equations) {
    const bool prepared = !intrinsics_.empty() && graph_.prepareVariances(equations);
    for (size_t n = 0; n < intrinsics_.size(); n++) {
      double* out = &arrays_.intrinsics[kSet * n];
      Vector6d::Map(out) = intrinsics_[n]->estimate();
      for (int i = 0; prepared && i < 6 && out[6 + i] > 0; i++) {
        const int place = intrinsics_[n]->colInHessian() + i;
        std::fill_n(equations.b(), equations.vectorSize(), 0.0);
        equations.b()[place] = 1;
        if (equations.solve() && equations.x()[place] > 0) {
          out[6 + i] = std::min(out[6 + i], intrinsics_[n]->units[i] * std::sqrt(equations.x()[place]));
        }
      }
    }
  }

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

  void addObservation(size_t camera, size_t index, const double* observation, const double* jacobian) {
    require(camera < arrays_.holds.size() && index < points_.size(), "an observation names no camera or no point");
    require(observation[3] > 0, "an observation's sigma is not positive");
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
    if (jacobian != nullptr && jacobian[0] >= 0) {
      require(jacobian[0] < static_cast<double>(intrinsics_.size()), "an observation names no set of intrinsics");
      lensEdges_.push_back(graph_.addOther<LensObservationEdge>(
          {point, cameras_[camera], intrinsics_[static_cast<size_t>(jacobian[0])]}, true));
      lensEdges_.back()->slopes = Eigen::Matrix<double, 4, 6>::Map(jacobian + 1);
      lensEdges_.back()->setMeasurement(Vector3d(observation).normalized());
      lensEdges_.back()->setInformation(Matrix3d::Identity() / (observation[3] * observation[3]));
      return;
    }
    ObservationEdge* edge = graph_.addEdge(point, cameras_[camera]);
    edge->setMeasurement(Vector3d(observation).normalized());
    edge->setInformation(Eigen::Matrix2d::Identity() / (observation[3] * observation[3]));
  }

  BundleArrays& arrays_;
  Graph<ObservationEdge> graph_;
  std::vector<CameraVertex*> cameras_;
  std::vector<Vector3d> centres_;
  std::vector<PointVertex*> points_;
  std::vector<IntrinsicsVertex*> intrinsics_;
  std::vector<LensObservationEdge*> lensEdges_;
  std::vector<PositionEdge*> positionEdges_;
};

}  // namespace loupe
