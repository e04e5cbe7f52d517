#include "bridge.h"
#include "bundle.h"

extern "C" JNIEXPORT jdoubleArray JNICALL Java_dev_loupe_g2o_NativeSolver_bundle(
    JNIEnv* java, jclass, jdoubleArray cameras, jintArray holds, jdoubleArray points, jintArray ends,
    jdoubleArray observations, jdoubleArray intrinsics, jdoubleArray jacobians, jdoubleArray priors,
    jdoubleArray request) {
  using namespace loupe;
  return guarded(java, [&] {
    const Call call(java, request);
    BundleArrays arrays{copyOf(java, cameras), copyOf(java, holds), copyOf(java, points), copyOf(java, ends),
                        copyOf(java, observations), copyOf(java, intrinsics), copyOf(java, jacobians),
                        copyOf(java, priors)};
    const std::vector<double> answer = call.answer(Bundle(arrays, call.settings()));
    copyBack(java, arrays.cameras, cameras);
    copyBack(java, arrays.points, points);
    copyBack(java, arrays.intrinsics, intrinsics);
    return answer;
  });
}
