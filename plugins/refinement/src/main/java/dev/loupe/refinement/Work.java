package dev.loupe.refinement;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Matcher;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.slam.LoopVerifier;
import dev.loupe.api.slam.Refiner;
import dev.loupe.toolkit.loop.Drift;
import java.util.function.IntConsumer;

/** What the steps of one refinement work with. */
record Work(
        RefinerOptions options,
        MapStore store,
        Matcher matcher,
        Optimizer optimizer,
        LoopVerifier verifier,
        CameraModel runCamera,
        RunContext context,
        Refiner.Recording recording) {
    /** The metres by which two recordings' GPS may disagree about one place. */
    private static final double GPS_GAP = 50;

    /** Whether GPS has put two keyframes of different maps too far apart to see the same things. */
    boolean areApartOnEarth(int a, int b) {
        if (store.mapOf(a) == store.mapOf(b)
                || recording.origin(a).isEmpty()
                || !recording.origin(a).equals(recording.origin(b))) {
            return false;
        }
        Vec3 way = store.worldFromKeyframe(a)
                .translation()
                .minus(store.worldFromKeyframe(b).translation());
        return Math.hypot(way.x(), way.y())
                > GPS_GAP
                        + Drift.middle(store, a).norm()
                                * store.worldFromKeyframe(a).scale();
    }

    CameraModel camera(int keyframe) {
        return recording.camera(keyframe).orElse(runCamera);
    }

    Overlaps overlaps() {
        return new Overlaps(store, this::camera);
    }

    /** Does a step for each of some things, with progress; false if the user has stopped it. */
    boolean forEach(String step, int count, IntConsumer work) {
        for (int i = 0; i < count; i++) {
            if (!recording.proceed(step, (double) i / count)) {
                return false;
            }
            work.accept(i);
        }
        return true;
    }
}
