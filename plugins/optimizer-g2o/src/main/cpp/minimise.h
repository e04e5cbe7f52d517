// Runs g2o's Levenberg-Marquardt or dog-leg under the rules of dev.loupe.api.optimize.SolverSettings.
#pragma once

#include <g2o/core/block_solver.h>
#include <g2o/core/optimization_algorithm_dogleg.h>
#include <g2o/core/optimization_algorithm_levenberg.h>
#include <g2o/core/robust_kernel_impl.h>
#include <g2o/core/sparse_optimizer.h>
#include <g2o/solvers/eigen/linear_solver_eigen.h>

#include <functional>
#include <memory>
#include <stdexcept>
#include <vector>

namespace loupe {

struct Settings {
  enum Loss { kSquared, kHuber, kCauchy };

  int maxSteps;
  double tolerance;
  Loss loss;
  double lossWidth;
  bool dogLeg;
};

struct Report {
  double initialCost;
  double finalCost;
  int steps;
  bool converged;
};

inline void require(bool condition, const char* problem) {
  if (!condition) throw std::invalid_argument(problem);
}

template <int PoseSize, int PointSize>
class NormalEquations final : public g2o::BlockSolverPL<PoseSize, PointSize> {
  using Base = g2o::BlockSolverPL<PoseSize, PointSize>;

 public:
  explicit NormalEquations(std::function<void()> afterBuilding)
      : Base(std::make_unique<g2o::LinearSolverEigen<typename Base::PoseMatrixType>>()),
        afterBuilding_(std::move(afterBuilding)) {}

  // A trace on the diagonal lets a free gauge, or a parameter that is held, be factorised.
  bool buildSystem() override {
    const bool built = Base::buildSystem();
    this->setLambda(1e-9, false);
    afterBuilding_();
    return built;
  }

  // g2o's own leaves out the points, so its dog-leg would reject a step in which they move with the cameras.
  void multiplyHessian(double* product, const double* vector) const override {
    Base::multiplyHessian(product, vector);
    if (!this->_doSchur) return;
    double* ofPoints = product + this->_sizePoses;
    this->_Hll->multiplySymmetricUpperTriangle(ofPoints, vector + this->_sizePoses);
    this->_Hpl->multiply(product, vector + this->_sizePoses);
    this->_Hpl->rightMultiply(ofPoints, vector);
  }

 private:
  std::function<void()> afterBuilding_;
};

// An iteration of g2o tries steps until one lowers the cost. These two bound and count the tries.
struct Levenberg final : g2o::OptimizationAlgorithmLevenberg {
  explicit Levenberg(std::unique_ptr<g2o::BlockSolverBase> solver) : OptimizationAlgorithmLevenberg(std::move(solver)) {
    setUserLambdaInit(1e-4);
    _goodStepLowerScale = 0.1;
  }

  int iterate(int iteration, int tries) {
    setMaxTrialsAfterFailure(tries);
    solve(iteration);
    return levenbergIteration();
  }
};

struct DogLeg final : g2o::OptimizationAlgorithmDogleg {
  explicit DogLeg(std::unique_ptr<g2o::BlockSolverBase> solver) : OptimizationAlgorithmDogleg(std::move(solver)) {}

  int iterate(int iteration, int tries) {
    _maxTrialsAfterFailure->setValue(tries);
    solve(iteration);
    return _lastNumTries;
  }
};

// Owns a g2o graph whose edges are mostly of one type.
template <typename E>
class Graph {
 public:
  explicit Graph(const Settings& settings) : settings_(settings) {}

  template <typename V>
  V* addVertex() {
    auto vertex = std::make_unique<V>();
    vertex->setId(static_cast<int>(optimizer_.vertices().size()));
    if (!optimizer_.addVertex(vertex.get())) throw std::runtime_error("g2o refused a vertex");
    return vertex.release();
  }

  E* addEdge(g2o::OptimizableGraph::Vertex* a, g2o::OptimizableGraph::Vertex* b) {
    edges_.push_back(addOther<E>({a, b}, true));
    return edges_.back();
  }

  template <typename Other>
  Other* addOther(const std::vector<g2o::OptimizableGraph::Vertex*>& vertices, bool robust) {
    auto edge = std::make_unique<Other>();
    for (size_t i = 0; i < vertices.size(); i++) edge->setVertex(i, vertices[i]);
    if (robust && settings_.loss == Settings::kHuber) edge->setRobustKernel(new g2o::RobustKernelHuber);
    if (robust && settings_.loss == Settings::kCauchy) edge->setRobustKernel(new g2o::RobustKernelCauchy);
    if (edge->robustKernel() != nullptr) edge->robustKernel()->setDelta(settings_.lossWidth);
    if (!optimizer_.addEdge(edge.get())) throw std::runtime_error("g2o refused an edge");
    all_.push_back(edge.get());
    return edge.release();
  }

  const std::vector<E*>& edges() const { return edges_; }

  double jacobianError() const {
    double largest = 0;
    for (E* edge : edges_) largest = std::max(largest, edge->jacobianError());
    return largest;
  }

  // The vertices' units must have been chosen.
  Report minimise(std::unique_ptr<g2o::BlockSolverBase> equations) {
    return settings_.dogLeg ? run(new DogLeg(std::move(equations))) : run(new Levenberg(std::move(equations)));
  }

  // Linearises at the estimate, after minimise(); false if that never began.
  bool prepareVariances(g2o::BlockSolverBase& equations) {
    if (!iterated_) return false;
    optimizer_.computeActiveErrors();
    equations.buildSystem();
    return true;
  }

 private:
  bool iterated_ = false;

  // After this number of rejected steps in a row the estimate counts as a minimum.
  static constexpr int kMostTries = 12;

  // Unlike g2o's own sum, it includes the edges between fixed vertices.
  double cost() const {
    double sum = 0;
    for (auto* edge : all_) {
      edge->computeError();
      Eigen::Vector3d loss(edge->chi2(), 0, 0);
      if (edge->robustKernel() != nullptr) edge->robustKernel()->robustify(edge->chi2(), loss);
      sum += loss[0];
    }
    return sum;
  }

  template <typename Algorithm>
  Report run(Algorithm* algorithm) {
    optimizer_.setAlgorithm(algorithm);
    const double initial = cost();
    require(std::isfinite(initial), "the problem's cost is not finite");
    const bool movable = std::any_of(all_.begin(), all_.end(), [](auto* edge) { return !edge->allVerticesFixed(); });
    Report report{initial, initial, 0, initial == 0 || !movable};
    if (report.converged) return report;
    if (!optimizer_.initializeOptimization() || !algorithm->init()) throw std::runtime_error("g2o could not start");
    for (int iteration = 0; !report.converged && report.steps < settings_.maxSteps; iteration++) {
      const int allowed = std::min(kMostTries, settings_.maxSteps - report.steps);
      const int tried = std::clamp(algorithm->iterate(iteration, allowed), 1, allowed);
      const double fall = report.finalCost - cost();
      report.steps += tried;
      iterated_ = true;
      report.converged = fall <= settings_.tolerance * report.finalCost && (fall > 0 || report.steps < settings_.maxSteps);
      report.finalCost -= fall;
    }
    return report;
  }

  Settings settings_;
  g2o::SparseOptimizer optimizer_;
  std::vector<E*> edges_;
  std::vector<g2o::OptimizableGraph::Edge*> all_;
};

}  // namespace loupe
