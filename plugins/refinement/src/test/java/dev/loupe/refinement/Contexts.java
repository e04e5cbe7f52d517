package dev.loupe.refinement;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Detector;
import dev.loupe.api.feature.Matcher;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.pose.PoseSolver;
import dev.loupe.api.slam.Refiner;
import dev.loupe.testkit.ClassPathParts;
import dev.loupe.testkit.FakeContext;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;

/** For testing one step of the refinement, with the default pipeline's parts. */
final class Contexts {

    static final int MIN_INLIERS = 30;

    static final ClassPathParts PARTS = ClassPathParts.with("descriptor=brief", "matcher=ratio", "optimizer=ejml");

    private Contexts() {}

    static RefinementContext of(
            MapStore store, Refiner.Recording recording, CameraModel camera, Detector detector, Descriptor descriptor) {
        return new RefinementContext(
                new RefinerOptions(
                        PARTS.make(PoseSolver.class, "p3p"), MIN_INLIERS, 0, 0, 0, false, null, null, null, null, null),
                store,
                detector,
                descriptor,
                PARTS.make(Matcher.class, "ratio"),
                PARTS.make(Optimizer.class, "ejml"),
                null,
                Optional.empty(),
                camera,
                new FakeContext(),
                recording,
                null,
                new AtomicBoolean(),
                Map.of());
    }
}
