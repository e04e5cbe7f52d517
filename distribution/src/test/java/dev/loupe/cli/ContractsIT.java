package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Detector;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Gate;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.feature.Matcher;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.Image;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.optimize.SolverSettings;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.pose.PoseEstimate;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.api.pose.PoseRefiner;
import dev.loupe.api.pose.PoseSolver;
import dev.loupe.api.slam.LoopDetector;
import dev.loupe.api.slam.LoopVerifier;
import dev.loupe.api.slam.Refiner;
import dev.loupe.api.slam.ScaleCorrector;
import dev.loupe.api.track.Initializer;
import dev.loupe.api.track.KeyframePolicy;
import dev.loupe.api.track.PointTracker;
import dev.loupe.api.track.Relocalizer;
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.internal.config.PartBinder;
import dev.loupe.runtime.internal.config.PartConfig;
import dev.loupe.runtime.internal.config.PipelineReader;
import dev.loupe.runtime.internal.plugin.Catalog;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import dev.loupe.runtime.internal.plugin.InstalledPlugins;
import dev.loupe.testkit.DescriptorContract;
import dev.loupe.testkit.DetectorContract;
import dev.loupe.testkit.FakeContext;
import dev.loupe.testkit.InitializerContract;
import dev.loupe.testkit.KeyframePolicyContract;
import dev.loupe.testkit.LoopDetectorContract;
import dev.loupe.testkit.LoopVerifierContract;
import dev.loupe.testkit.MapStoreContract;
import dev.loupe.testkit.MatcherContract;
import dev.loupe.testkit.OptimizerContract;
import dev.loupe.testkit.PointTrackerContract;
import dev.loupe.testkit.PoseRefinerContract;
import dev.loupe.testkit.PoseSolverContract;
import dev.loupe.testkit.RefinerContract;
import dev.loupe.testkit.RelocalizerContract;
import dev.loupe.testkit.ScaleCorrectorContract;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.platform.commons.support.AnnotationSupport;
import org.junit.platform.commons.support.HierarchyTraversalMode;
import org.junit.platform.commons.support.ReflectionSupport;

/** Every installed part against its contract, and a wrong one of each kind. The optimisers' own modules test theirs. */
class ContractsIT {
    private static final Catalog CATALOG =
            new InstalledPlugins(List.of(Invocation.HOME.resolve("plugins")), Loupe.version()).catalog();

    /** Makes a part, given what a run would inject. */
    @FunctionalInterface
    private interface Maker {
        Object make(Object... given);
    }

    private static Object make(PartConfig config, Object... given) {
        List<Object> known = new ArrayList<>(List.of(given));
        known.add(new FakeContext());
        config.options(ContractsIT::make, slot -> usual(slot.type())).ifPresent(known::add);
        Object[] arguments = Stream.of(config.type().constructor().getGenericParameterTypes())
                .map(type -> type instanceof ParameterizedType optional
                        ? Optional.of((Class<?>) optional.getActualTypeArguments()[0])
                                .filter(held -> held != LoopDetector.class)
                                .map(held -> usual(held, given))
                        : known.stream()
                                .filter(((Class<?>) type)::isInstance)
                                .findFirst()
                                .orElseGet(() -> usual((Class<?>) type, given)))
                .toArray();
        try {
            config.type().constructor().setAccessible(true);
            return config.type().constructor().newInstance(arguments);
        } catch (ReflectiveOperationException e) {
            throw new AssertionError(e);
        }
    }

    /** The part that the general pipeline has. */
    private static <T> T usual(Class<T> type, Object... given) {
        return type.cast(make(
                PipelineReader.read(CATALOG, "drive", List.of())
                        .slots()
                        .get(ExtensionPoint.of(type).orElseThrow()),
                given));
    }

    private static Object contract(ExtensionPoint slot, Maker part) {
        return switch (slot) {
            case DETECTOR ->
                new DetectorContract() {
                    @Override
                    protected Detector detector() {
                        return (Detector) part.make();
                    }
                };
            case DESCRIPTOR ->
                new DescriptorContract() {
                    @Override
                    protected Descriptor descriptor() {
                        return (Descriptor) part.make();
                    }
                };
            case MATCHER ->
                new MatcherContract() {
                    @Override
                    protected Matcher matcher() {
                        return (Matcher) part.make();
                    }
                };
            case POSE_SOLVER ->
                new PoseSolverContract() {
                    @Override
                    protected PoseSolver solver() {
                        return (PoseSolver) part.make();
                    }
                };
            case MAP_STORE ->
                new MapStoreContract() {
                    @Override
                    protected MapStore mapStore() {
                        return (MapStore) part.make();
                    }
                };
            case OPTIMIZER ->
                new OptimizerContract() {
                    @Override
                    protected Optimizer optimizer() {
                        return (Optimizer) part.make();
                    }
                };
            case LOOP_DETECTOR -> loopContract(part);
            case SCALE_CORRECTOR ->
                new ScaleCorrectorContract() {
                    @Override
                    protected ScaleCorrector scaleCorrector(MapView map, CameraModel camera, RunContext context) {
                        return (ScaleCorrector) part.make(map, camera, context);
                    }
                };
            default -> stepContract(slot, part);
        };
    }

    private static Object stepContract(ExtensionPoint slot, Maker part) {
        return switch (slot) {
            case POINT_TRACKER ->
                new PointTrackerContract() {
                    @Override
                    protected PointTracker pointTracker() {
                        return (PointTracker) part.make();
                    }
                };
            case POSE_REFINER ->
                new PoseRefinerContract() {
                    @Override
                    protected PoseRefiner poseRefiner() {
                        return (PoseRefiner) part.make();
                    }
                };
            case KEYFRAME_POLICY ->
                new KeyframePolicyContract() {
                    @Override
                    protected KeyframePolicy keyframePolicy() {
                        return (KeyframePolicy) part.make();
                    }
                };
            case INITIALIZER ->
                new InitializerContract() {
                    @Override
                    protected Initializer initializer() {
                        return (Initializer) part.make();
                    }

                    @Override
                    protected PoseSolver solver() {
                        return (PoseSolver) make(new PartBinder(CATALOG)
                                .defaults(CATALOG.parts(ExtensionPoint.POSE_SOLVER).stream()
                                        .filter(type -> type.name().equals("five-point"))
                                        .findFirst()
                                        .orElseThrow()));
                    }
                };
            default -> mapContract(slot, part);
        };
    }

    private static Object mapContract(ExtensionPoint slot, Maker part) {
        return switch (slot) {
            case RELOCALIZER ->
                new RelocalizerContract() {
                    @Override
                    protected MapStore mapStore() {
                        return usual(MapStore.class);
                    }

                    @Override
                    protected Relocalizer relocalizer(MapView map, CameraModel camera) {
                        return (Relocalizer) part.make(map, camera);
                    }
                };
            case LOOP_VERIFIER ->
                new LoopVerifierContract() {
                    @Override
                    protected MapStore mapStore() {
                        return usual(MapStore.class);
                    }

                    @Override
                    protected PoseSolver solver() {
                        return usual(PoseSolver.class);
                    }

                    @Override
                    protected LoopVerifier loopVerifier(MapView map, CameraModel camera) {
                        return (LoopVerifier) part.make(map, camera);
                    }
                };
            case REFINER ->
                new RefinerContract() {
                    @Override
                    protected MapStore mapStore() {
                        return usual(MapStore.class);
                    }

                    @Override
                    protected Refiner refiner(MapStore store, CameraModel camera) {
                        return (Refiner) part.make(store, camera);
                    }
                };
            default -> throw new AssertionError(slot + " has no contract");
        };
    }

    private static Object loopContract(Maker part) {
        Detector detector = usual(Detector.class);
        Descriptor descriptor = usual(Descriptor.class);
        return new LoopDetectorContract() {
            @Override
            protected LoopDetector loopDetector() {
                return (LoopDetector) part.make();
            }

            @Override
            protected Features features(Frame frame, CameraModel camera) {
                return Features.extract(frame, detector, descriptor, camera);
            }
        };
    }

    private static List<Method> methods(Object contract, Class<? extends java.lang.annotation.Annotation> mark) {
        return AnnotationSupport.findAnnotatedMethods(contract.getClass(), mark, HierarchyTraversalMode.TOP_DOWN);
    }

    private static void check(ExtensionPoint slot, Maker part) {
        List<Method> tests = methods(contract(slot, part), Test.class);
        assertThat(tests).isNotEmpty();
        for (Method test : tests) {
            Object fresh = contract(slot, part);
            methods(fresh, BeforeEach.class).forEach(setUp -> ReflectionSupport.invokeMethod(setUp, fresh));
            ReflectionSupport.invokeMethod(test, fresh);
        }
    }

    @TestFactory
    Stream<DynamicTest> everyShippedPartMeetsItsContract() {
        return CATALOG.parts().stream()
                .filter(type -> type.point().isSlot()
                        && !Set.of(
                                        ExtensionPoint.OPTIMIZER,
                                        ExtensionPoint.TRACKER,
                                        ExtensionPoint.MAPPER,
                                        ExtensionPoint.LOOP_CLOSER)
                                .contains(type.point()))
                .map(type -> DynamicTest.dynamicTest(
                        type.label(),
                        () -> check(type.point(), given -> make(new PartBinder(CATALOG).defaults(type), given))));
    }

    /** A good part, with the arguments of one method changed. */
    private static <T> Maker spoilt(Class<T> type, String method, Consumer<Object[]> change) {
        return given -> {
            T good = usual(type, given);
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

    @TestFactory
    Stream<DynamicTest> aWrongPartFailsIt() {
        Map<ExtensionPoint, Maker> wrong = Map.of(
                ExtensionPoint.DETECTOR, spoilt(Detector.class, "detect", arguments -> arguments[1] = Optional.empty()),
                ExtensionPoint.DESCRIPTOR, given -> new Blind(usual(Descriptor.class)),
                ExtensionPoint.MATCHER, spoilt(Matcher.class, "match", arguments -> arguments[2] = Gate.none()),
                ExtensionPoint.POSE_SOLVER, given -> new Backwards(usual(PoseSolver.class)),
                ExtensionPoint.MAP_STORE, spoilt(MapStore.class, "rescale", arguments -> arguments[1] = 1.0),
                ExtensionPoint.LOOP_DETECTOR,
                        spoilt(LoopDetector.class, "detect", arguments -> arguments[2] = (IntPredicate) any -> true),
                ExtensionPoint.OPTIMIZER,
                        spoilt(Optimizer.class, "solve", arguments -> arguments[1] = SolverSettings.steps(1)),
                ExtensionPoint.SCALE_CORRECTOR,
                        given -> usual(ScaleCorrector.class, given[0], given[1], new FakeContext(1)));
        Map<ExtensionPoint, Maker> wrongSteps = Map.of(
                ExtensionPoint.POINT_TRACKER,
                        given -> (PointTracker) (from, to, points, predicted, window) -> predicted.clone(),
                ExtensionPoint.POSE_REFINER, spoilt(PoseRefiner.class, "refine", arguments -> arguments[2] = 1e3),
                ExtensionPoint.INITIALIZER, given -> (Initializer) views -> Initializer.Wait.NO_PARALLAX,
                ExtensionPoint.KEYFRAME_POLICY, given -> (KeyframePolicy) (state, limits) -> true,
                ExtensionPoint.RELOCALIZER, spoilt(Relocalizer.class, "relocalize", arguments -> arguments[3] = 20),
                ExtensionPoint.LOOP_VERIFIER, spoilt(LoopVerifier.class, "verify", arguments -> arguments[3] = 20),
                ExtensionPoint.REFINER, given -> (Refiner) recording -> {});
        return Stream.concat(wrong.entrySet().stream(), wrongSteps.entrySet().stream())
                .map(entry -> DynamicTest.dynamicTest(
                        entry.getKey().key(),
                        () -> assertThatThrownBy(() -> check(entry.getKey(), entry.getValue()))
                                .isInstanceOf(AssertionError.class)
                                .hasNoCause()));
    }
}
