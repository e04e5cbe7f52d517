package dev.loupe.loops;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Detector;
import dev.loupe.api.feature.Features;
import dev.loupe.api.input.Frame;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.pose.PoseSolver;
import dev.loupe.api.slam.LoopCloser;
import dev.loupe.api.slam.LoopDetector;
import dev.loupe.api.slam.LoopVerifier;
import dev.loupe.testkit.ClassPathParts;
import dev.loupe.testkit.LoopCloserContract;
import dev.loupe.testkit.LoopDetectorContract;
import dev.loupe.testkit.LoopVerifierContract;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

class ContractsTest {
    @AutoClose
    private static final ClassPathParts PARTS =
            ClassPathParts.with("descriptor=brief", "matcher=ratio", "mapStore=metric", "optimizer=ejml");

    private static final Detector CORNERS = PARTS.make(
            Detector.class,
            "{\"type\": \"fast\", \"threshold\": 7, \"maxFeatures\": 900, \"levels\": 1, \"minShiTomasi\": 1.5}");
    private static final Descriptor BRIEF = PARTS.make(Descriptor.class, "brief");

    @Nested
    @ParameterizedClass
    @MethodSource("types")
    class Detectors extends LoopDetectorContract {
        @Parameter
        private String type;

        static List<String> types() {
            return PARTS.types(LoopDetector.class);
        }

        @Override
        protected LoopDetector loopDetector() {
            return PARTS.make(LoopDetector.class, type);
        }

        @Override
        protected Features features(Frame frame, CameraModel camera) {
            return Features.extract(frame, CORNERS, BRIEF, camera);
        }
    }

    @Nested
    @ParameterizedClass
    @MethodSource("types")
    class Verifiers extends LoopVerifierContract {
        @Parameter
        private String type;

        static List<String> types() {
            return PARTS.types(LoopVerifier.class);
        }

        @Override
        protected MapStore mapStore() {
            return PARTS.make(MapStore.class, "metric");
        }

        @Override
        protected PoseSolver solver() {
            return PARTS.make(PoseSolver.class, "p3p");
        }

        @Override
        protected LoopVerifier loopVerifier(MapView map, CameraModel camera) {
            return PARTS.make(LoopVerifier.class, type, map, camera);
        }
    }

    @Nested
    @ParameterizedClass
    @MethodSource("types")
    class Closers extends LoopCloserContract {
        @Parameter
        private String type;

        static List<String> types() {
            return PARTS.types(LoopCloser.class);
        }

        @Override
        protected MapStore mapStore() {
            return PARTS.make(MapStore.class, "metric");
        }

        @Override
        protected LoopCloser loopCloser(MapStore store, CameraModel camera) {
            return PARTS.make(LoopCloser.class, type, store, camera);
        }
    }
}
