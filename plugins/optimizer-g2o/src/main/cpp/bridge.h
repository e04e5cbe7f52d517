// Copies arrays across JNI, and turns every C++ exception into a Java one.
#pragma once

#include <jni.h>

#include <new>

#include "minimise.h"

namespace loupe {

inline std::vector<double> copyOf(JNIEnv* java, jdoubleArray array) {
  require(array != nullptr, "an array is null");
  std::vector<double> values(java->GetArrayLength(array));
  java->GetDoubleArrayRegion(array, 0, static_cast<jsize>(values.size()), values.data());
  return values;
}

inline std::vector<int> copyOf(JNIEnv* java, jintArray array) {
  require(array != nullptr, "an array is null");
  std::vector<int> values(java->GetArrayLength(array));
  java->GetIntArrayRegion(array, 0, static_cast<jsize>(values.size()), values.data());
  return values;
}

inline void copyBack(JNIEnv* java, const std::vector<double>& values, jdoubleArray array) {
  java->SetDoubleArrayRegion(array, 0, static_cast<jsize>(values.size()), values.data());
}

// The request and the answer of NativeSolver.
class Call {
 public:
  Call(JNIEnv* java, jdoubleArray request) : request_(copyOf(java, request)) {
    require(request_.size() == 6 && std::fabs(request_[0]) <= INT32_MAX && request_[2] >= 0 && request_[2] <= 2,
            "the settings are malformed");
    require(request_[3] > 0 && std::isfinite(request_[3]), "the loss's width is not a positive number");
  }

  Settings settings() const {
    return {static_cast<int>(request_[0]), request_[1], static_cast<Settings::Loss>(request_[2]), request_[3],
            request_[4] != 0};
  }

  template <typename Problem>
  std::vector<double> answer(Problem&& problem) const {
    if (request_[5] != 0) return {problem.jacobianError()};
    const Report report = problem.solve();
    return {report.initialCost, report.finalCost, static_cast<double>(report.steps), report.converged ? 1.0 : 0.0};
  }

 private:
  std::vector<double> request_;
};

inline void raise(JNIEnv* java, const char* type, const char* message) {
  if (java->ExceptionCheck()) return;
  const jclass found = java->FindClass(type);
  if (found != nullptr) java->ThrowNew(found, message);
}

template <typename Work>
jdoubleArray guarded(JNIEnv* java, Work work) noexcept {
  try {
    const std::vector<double> answer = work();
    const jdoubleArray array = java->NewDoubleArray(static_cast<jsize>(answer.size()));
    if (array != nullptr) copyBack(java, answer, array);
    return array;
  } catch (const std::invalid_argument& e) {
    raise(java, "java/lang/IllegalArgumentException", e.what());
  } catch (const std::bad_alloc&) {
    raise(java, "java/lang/OutOfMemoryError", "g2o ran out of native memory");
  } catch (const std::exception& e) {
    raise(java, "java/lang/IllegalStateException", e.what());
  } catch (...) {
    raise(java, "java/lang/IllegalStateException", "g2o failed with an unknown exception");
  }
  return nullptr;
}

}  // namespace loupe
