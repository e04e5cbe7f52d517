#include "bridge.h"
#include "pose_graph.h"

extern "C" JNIEXPORT jdoubleArray JNICALL Java_dev_loupe_g2o_NativeSolver_graph(
    JNIEnv* java, jclass, jboolean withScale, jdoubleArray nodes, jintArray fixed, jintArray ends,
    jdoubleArray measurements, jdoubleArray informations, jdoubleArray request) {
  using namespace loupe;
  return guarded(java, [&] {
    const Call call(java, request);
    GraphArrays arrays{copyOf(java, nodes), copyOf(java, fixed), copyOf(java, ends), copyOf(java, measurements),
                       copyOf(java, informations)};
    const std::vector<double> answer = withScale ? call.answer(PoseGraph<7>(arrays, call.settings()))
                                                 : call.answer(PoseGraph<6>(arrays, call.settings()));
    copyBack(java, arrays.nodes, nodes);
    return answer;
  });
}
