package dev.loupe.loops;

import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.slam.Loop;
import dev.loupe.api.slam.LoopVerifier.Revisit;
import dev.loupe.toolkit.loop.LoopFusion;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** A loop within one map whose pose graph is solved beside the frame loop. The map stays as it is until then. */
final class BackgroundLoop {
    /** With one thread a job runs only when it is joined, so it is not waited for beyond this. */
    private static final int MAX_WAIT_KEYFRAMES = 15;

    /** The solution would undo a larger relative correction of the scale. */
    private static final double MAX_SCALE_CHANGE = 0.05;

    private final LoopFusion fusion;
    private final MapView map;
    private final Revisit revisit;
    private final double scale;
    private final RunContext.Job<Map<Integer, Similarity>> solution;
    private volatile boolean solved;

    BackgroundLoop(MapView map, LoopFusion fusion, Revisit revisit, RunContext context) {
        this.fusion = fusion;
        this.revisit = revisit;
        this.map = map;
        scale = map.worldFromKeyframe(revisit.keyframe()).scale();
        Supplier<Map<Integer, Similarity>> relaxation = fusion.prepare(revisit);
        solution = context.start("loopGraph", () -> {
            Map<Integer, Similarity> poses = relaxation.get();
            solved = true;
            return poses;
        });
    }

    boolean isDue(int keyframe) {
        return solved || keyframe > revisit.keyframe() + MAX_WAIT_KEYFRAMES;
    }

    /** Closes the loop, unless the map has been given another scale meanwhile. */
    Optional<Loop> close() {
        Map<Integer, Similarity> poses = solution.join();
        if (Math.abs(map.worldFromKeyframe(revisit.keyframe()).scale() / scale - 1) > MAX_SCALE_CHANGE) {
            return Optional.empty();
        }
        return Optional.of(fusion.close(revisit, poses));
    }
}
