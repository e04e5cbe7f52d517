package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.loupe.api.camera.CameraEstimate;
import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Detector;
import dev.loupe.api.feature.FeatureExtractor;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Gate;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.feature.Matcher;
import dev.loupe.api.input.Image;
import dev.loupe.api.input.Photo;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.math.Pose;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.optimize.SolverSettings;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.pose.PoseEstimate;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.api.pose.PoseRefiner;
import dev.loupe.api.pose.PoseSolver;
import dev.loupe.api.slam.CameraEstimator;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.LoopCloser;
import dev.loupe.api.slam.LoopDetector;
import dev.loupe.api.slam.LoopVerifier;
import dev.loupe.api.slam.Mapper;
import dev.loupe.api.slam.Refiner;
import dev.loupe.api.slam.ScaleCorrector;
import dev.loupe.api.slam.Tracker;
import dev.loupe.api.track.Initializer;
import dev.loupe.api.track.KeyframePolicy;
import dev.loupe.api.track.PointTracker;
import dev.loupe.api.track.Relocalizer;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import dev.loupe.runtime.internal.plugin.PartType;
import dev.loupe.testkit.FakeContext;
import dev.loupe.testkit.FeatureExtractorContract;
import java.io.IOException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.junit.platform.commons.support.AnnotationSupport;
import org.junit.platform.commons.support.HierarchyTraversalMode;
import org.junit.platform.commons.support.ReflectionSupport;

/** The trackers against their contract, which needs whole pipelines, and a wrong part of each kind against its own. */
class ContractsIT {
    private static List<Method> methods(Object contract, Class<? extends java.lang.annotation.Annotation> mark) {
        return AnnotationSupport.findAnnotatedMethods(contract.getClass(), mark, HierarchyTraversalMode.TOP_DOWN);
    }

    private static void check(ExtensionPoint slot, Contracts.Maker part) {
        check(() -> Contracts.of(slot, part));
    }

    static void check(Supplier<Object> contract) {
        List<Method> tests = methods(contract.get(), Test.class);
        assertThat(tests).isNotEmpty();
        for (Method test : tests) {
            Object fresh = contract.get();
            methods(fresh, BeforeEach.class).forEach(setUp -> ReflectionSupport.invokeMethod(setUp, fresh));
            ReflectionSupport.invokeMethod(test, fresh);
        }
    }

    static void assertRejected(Supplier<Object> contract) {
        assertThatThrownBy(() -> check(contract))
                .isInstanceOf(AssertionError.class)
                .hasNoCause();
    }

    @LongTest
    @ParameterizedTest
    @ValueSource(strings = {"general", "lim", "song", "rittums", "tardif"})
    void everyTrackerThatMapsMeetsItsContract(String pipeline) {
        check(() -> Contracts.ofTracker(pipeline, tracker -> tracker));
    }

    @LongTest
    @Test
    void aTrackerThatInventsPosesOrWorksTooEarlyFailsIt() {
        assertRejected(() -> Contracts.ofTracker("general", good -> frame -> {
            Tracker.Step step = good.prepare(frame);
            return () -> Optional.of(step.track())
                    .filter(poses -> !poses.isEmpty() || frame.index() < 5)
                    .orElse(List.of(new FramePose(frame.index(), 0, Pose.IDENTITY, 0)));
        }));
        assertRejected(() -> Contracts.ofTracker("general", good -> frame -> {
            List<FramePose> poses = good.prepare(frame).track();
            return () -> poses;
        }));
    }

    @LongTest
    @Test
    void aLoopDetectorThatAnswersNothingFailsIt() {
        assertRejected(() -> Contracts.of(
                ExtensionPoint.LOOP_DETECTOR, given -> (LoopDetector) (keyframe, frame, eligible) -> List.of()));
        assertRejected(() -> Contracts.of(
                ExtensionPoint.LOOP_DETECTOR,
                spoilt(
                        LoopDetector.class,
                        "recognise",
                        arguments -> arguments[1] = ((Features) arguments[1]).select(new int[0]))));
    }

    @Part(name = "sparse", doc = "", offers = Capability.BINARY_DESCRIPTORS)
    private record Sparse(Detector detector, Descriptor descriptor) implements FeatureExtractor {
        @Override
        public Extraction extract(Image image, Optional<Supplier<Photo>> colour) {
            Keypoints keypoints = detector.detect(image, Optional.empty());
            return Extraction.of(keypoints, descriptor.describe(image, keypoints));
        }
    }

    private static Object extractorContract(Descriptor descriptor) {
        return new FeatureExtractorContract() {
            @Override
            protected FeatureExtractor extractor() {
                return new Sparse(Contracts.usual(Detector.class), descriptor);
            }
        };
    }

    @Test
    void anExtractorOfItsOwnKeypointsMeetsItsContractUnlessItsDescriptorsAreBlind() {
        check(() -> extractorContract(Contracts.usual(Descriptor.class)));
        assertRejected(() -> extractorContract(new Blind(Contracts.usual(Descriptor.class))));
    }

    /** A good part, with the arguments of one method changed. */
    private static <T> Contracts.Maker spoilt(Class<T> type, String method, Consumer<Object[]> change) {
        return given -> {
            T good = Contracts.usual(type, given);
            return Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, (proxy, called, arguments) -> {
                if (called.getName().equals(method)) {
                    change.accept(arguments);
                }
                return ReflectionSupport.invokeMethod(called, good, arguments == null ? new Object[0] : arguments);
            });
        };
    }

    @Part(name = "blind", doc = "", offers = Capability.BINARY_DESCRIPTORS)
    private record Blind(Descriptor good) implements Descriptor {
        @Override
        public Descriptors describe(Image image, Keypoints keypoints) {
            return good.describe(Scenes.BLACK, keypoints);
        }
    }

    @Part(name = "backwards", doc = "", offers = Capability.POSE_FROM_POINTS)
    private record Backwards(PoseSolver good) implements PoseSolver {
        @Override
        public PoseEstimate solve(PoseProblem problem) {
            PoseEstimate estimate = good.solve(problem);
            return estimate instanceof PoseEstimate.Found found
                    ? new PoseEstimate.Found(found.cameraFromReference().inverse(), found.inliers(), 0, 0)
                    : estimate;
        }
    }

    private record Cocksure() implements CameraEstimator {
        @Override
        public Optional<CameraEstimate> revise(Pass pass) {
            return Optional.empty();
        }

        @Override
        public CameraEstimate conclude(Pass pass) {
            return new CameraEstimate(pass.camera().calibration(), CameraEstimate.Source.ESTIMATED, 0.001, List.of());
        }
    }

    @LongTest
    @TestFactory
    Stream<DynamicTest> aWrongPartFailsIt() {
        Map<ExtensionPoint, Contracts.Maker> wrong = Map.of(
                ExtensionPoint.DETECTOR, spoilt(Detector.class, "detect", arguments -> arguments[1] = Optional.empty()),
                ExtensionPoint.DESCRIPTOR, given -> new Blind(Contracts.usual(Descriptor.class)),
                ExtensionPoint.MATCHER, spoilt(Matcher.class, "match", arguments -> arguments[2] = Gate.none()),
                ExtensionPoint.POSE_SOLVER, given -> new Backwards(Contracts.usual(PoseSolver.class)),
                ExtensionPoint.MAP_STORE, spoilt(MapStore.class, "rescale", arguments -> arguments[1] = 1.0),
                ExtensionPoint.LOOP_DETECTOR,
                        spoilt(LoopDetector.class, "detect", arguments -> arguments[2] = (IntPredicate) any -> true),
                ExtensionPoint.OPTIMIZER,
                        spoilt(Optimizer.class, "solve", arguments -> arguments[1] = SolverSettings.steps(1)),
                ExtensionPoint.SCALE_CORRECTOR,
                        given -> Contracts.usual(ScaleCorrector.class, given[0], given[1], new FakeContext(1)));
        Map<ExtensionPoint, Contracts.Maker> wrongSteps = Map.of(
                ExtensionPoint.POINT_TRACKER,
                given -> (PointTracker) (from, to, points, predicted, window) -> predicted.clone(),
                ExtensionPoint.POSE_REFINER,
                spoilt(PoseRefiner.class, "refine", arguments -> arguments[2] = 1e3),
                ExtensionPoint.INITIALIZER,
                given -> (Initializer) views -> Initializer.Wait.NO_PARALLAX,
                ExtensionPoint.KEYFRAME_POLICY,
                given -> (KeyframePolicy) (state, limits) -> true,
                ExtensionPoint.RELOCALIZER,
                spoilt(Relocalizer.class, "relocalize", arguments -> arguments[3] = 20),
                ExtensionPoint.LOOP_VERIFIER,
                spoilt(LoopVerifier.class, "verify", arguments -> arguments[3] = 20),
                ExtensionPoint.MAPPER,
                spoilt(Mapper.class, "update", arguments -> arguments[0] = List.of()),
                ExtensionPoint.LOOP_CLOSER,
                spoilt(LoopCloser.class, "close", arguments -> arguments[1] = List.of()),
                ExtensionPoint.REFINER,
                given -> (Refiner) recording -> {},
                ExtensionPoint.CAMERA_ESTIMATOR,
                given -> new Cocksure());
        return Stream.concat(wrong.entrySet().stream(), wrongSteps.entrySet().stream())
                .map(entry -> DynamicTest.dynamicTest(
                        entry.getKey().key(),
                        () -> assertRejected(() -> Contracts.of(entry.getKey(), entry.getValue()))));
    }

    /** The trackers' contract is run above, and SensorsIT holds the correctors that use a sensor. */
    @Test
    void everyOtherShippedPartsModuleRunsItsSlotsContract() throws IOException {
        for (PartType part : Contracts.CATALOG.parts()) {
            if (!part.point().isMadeByRun()
                    || part.point() == ExtensionPoint.TRACKER
                    || part.plugin().equals("sensors")) {
                continue;
            }
            String extension = "extends " + part.point().type().getSimpleName() + "Contract";
            Path tests = Path.of(System.getProperty("loupe.docs"), "../plugins", part.plugin(), "src/test/java");
            try (Stream<Path> files = Files.walk(tests).filter(Files::isRegularFile)) {
                assertThat(files)
                        .as("%s needs a test that %s", part.label(), extension)
                        .anyMatch(file -> TextFile.read(file, 1).text().contains(extension));
            }
        }
    }
}
