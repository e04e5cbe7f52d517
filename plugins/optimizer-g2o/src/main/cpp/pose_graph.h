// Pose graphs in SE(3), where D is 6, and Sim(3), where it is 7, with the error of dev.loupe.api.optimize.PoseGraph.
#pragma once

#include "elements.h"
#include "geometry.h"
#include "minimise.h"

namespace loupe {

// World from node. The tangent is translation, rotation and the logarithm of scale, in the node's frame.
template <int D>
struct NodeVertex final : Vertex<D, Similarity> {
  void step(const Eigen::Matrix<double, D, 1>& tangent) override {
    const double growth = D == 7 ? std::exp(tangent[D - 1]) : 1;
    this->_estimate =
        this->_estimate * Similarity{rotationOf(tangent.template segment<3>(3)), tangent.template head<3>(), growth};
  }
};

// Its measurement is b from a.
template <int D>
class LinkEdge final : public Edge<D, Similarity, NodeVertex<D>, NodeVertex<D>> {
  using Square = Eigen::Matrix<double, D, D>;

 public:
  void computeError() override {
    const Similarity mismatch = this->_measurement * aFromB();
    Eigen::Matrix<double, 7, 1> error;
    error << mismatch.translation, turnOf(mismatch.rotation), std::log(mismatch.scale);
    this->_error = error.head<D>();
  }

  void differentiate(Square& byA, Square& byB) const override {
    const Similarity relative = aFromB();
    const Similarity mismatch = this->_measurement * relative;
    const Matrix3d measured = this->_measurement.linear();
    const Matrix3d byTurn = inverseRightJacobian(turnOf(mismatch.rotation));
    Eigen::Matrix<double, 7, 7> full = Eigen::Matrix<double, 7, 7>::Zero();
    full.topRows<3>() << -measured, measured * crossMatrix(relative.translation), -measured * relative.translation;
    full.block<3, 3>(3, 3) = -byTurn * relative.rotation.conjugate().toRotationMatrix();
    full(6, 6) = -1;
    byA = full.topLeftCorner<D, D>();
    byB.setIdentity();
    byB.template block<3, 3>(0, 0) = mismatch.linear();
    byB.template block<3, 3>(3, 3) = byTurn;
  }

 private:
  Similarity aFromB() const { return this->a().estimate().inverse() * this->b().estimate(); }

  static Matrix3d inverseRightJacobian(const Vector3d& turn) {
    const double angle = turn.norm();
    const double k = angle < 1e-4 ? 1.0 / 12 : 1 / (angle * angle) - 0.5 / (angle * std::tan(angle / 2));
    const Matrix3d cross = crossMatrix(turn);
    return Matrix3d::Identity() + cross / 2 + k * cross * cross;
  }
};

// The arrays of NativeSolver.graph.
struct GraphArrays {
  std::vector<double> nodes;
  std::vector<int> fixed;
  std::vector<int> ends;
  std::vector<double> measurements;
  std::vector<double> informations;
};

template <int D>
class PoseGraph {
 public:
  PoseGraph(GraphArrays& arrays, const Settings& settings) : arrays_(arrays), graph_(settings) {
    const size_t edges = arrays.ends.size() / 2;
    require(arrays.nodes.size() == Similarity::kLength * arrays.fixed.size() && arrays.ends.size() % 2 == 0 &&
                arrays.measurements.size() == Similarity::kLength * edges && arrays.informations.size() == D * D * edges,
            "the arrays' lengths do not agree");
    for (size_t i = 0; i < arrays.fixed.size(); i++) {
      nodes_.push_back(graph_.template addVertex<NodeVertex<D>>());
      nodes_[i]->setEstimate(Similarity::read(&arrays.nodes[Similarity::kLength * i]));
      nodes_[i]->setFixed(arrays.fixed[i] != 0);
    }
    for (size_t i = 0; i < edges; i++) {
      const size_t a = arrays.ends[2 * i];
      const size_t b = arrays.ends[2 * i + 1];
      require(a < nodes_.size() && b < nodes_.size() && a != b, "an edge needs two different nodes");
      LinkEdge<D>* edge = graph_.addEdge(nodes_[a], nodes_[b]);
      edge->setMeasurement(Similarity::read(&arrays.measurements[Similarity::kLength * i]).inverse());
      edge->setInformation(Eigen::Matrix<double, D, D>::Map(&arrays.informations[D * D * i]));
    }
  }

  double jacobianError() const { return graph_.jacobianError(); }

  // Writes the solution over the arrays.
  Report solve() {
    for (LinkEdge<D>* edge : graph_.edges()) edge->addCurvature();
    for (NodeVertex<D>* node : nodes_) node->chooseUnits();
    const Report report = graph_.minimise(std::make_unique<NormalEquations<D, 3>>([] {}));
    for (size_t i = 0; i < nodes_.size(); i++) nodes_[i]->estimate().write(&arrays_.nodes[Similarity::kLength * i]);
    return report;
  }

 private:
  GraphArrays& arrays_;
  Graph<LinkEdge<D>> graph_;
  std::vector<NodeVertex<D>*> nodes_;
};

}  // namespace loupe
