package dev.loupe.cli;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Detector;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Matcher;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.Frame;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.pose.PoseRefiner;
import dev.loupe.api.pose.PoseSolver;
import dev.loupe.api.slam.CameraEstimator;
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
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.Parts;
import dev.loupe.runtime.RunSettings;
import dev.loupe.runtime.internal.camera.Cameras;
import dev.loupe.runtime.internal.config.PartBinder;
import dev.loupe.runtime.internal.config.PartConfig;
import dev.loupe.runtime.internal.config.PipelineReader;
import dev.loupe.runtime.internal.plugin.Catalog;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import dev.loupe.runtime.internal.plugin.InstalledPlugins;
import dev.loupe.testkit.CameraEstimatorContract;
import dev.loupe.testkit.DescriptorContract;
import dev.loupe.testkit.DetectorContract;
import dev.loupe.testkit.FakeContext;
import dev.loupe.testkit.InitializerContract;
import dev.loupe.testkit.KeyframePolicyContract;
import dev.loupe.testkit.LoopCloserContract;
import dev.loupe.testkit.LoopDetectorContract;
import dev.loupe.testkit.LoopVerifierContract;
import dev.loupe.testkit.MapStoreContract;
import dev.loupe.testkit.MapperContract;
import dev.loupe.testkit.MatcherContract;
import dev.loupe.testkit.OptimizerContract;
import dev.loupe.testkit.PointTrackerContract;
import dev.loupe.testkit.PoseRefinerContract;
import dev.loupe.testkit.PoseSolverContract;
import dev.loupe.testkit.RefinerContract;
import dev.loupe.testkit.RelocalizerContract;
import dev.loupe.testkit.ScaleCorrectorContract;
import dev.loupe.testkit.TrackerContract;
import java.lang.reflect.ParameterizedType;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** The contract of each slot, for a part made as a run would make it. */
final class Contracts {
    static final Catalog CATALOG =
            new InstalledPlugins(List.of(Invocation.HOME.resolve("plugins")), List.of(), Loupe.version()).catalog();

    private Contracts() {}

    /** Makes a part, given what a run would inject. */
    @FunctionalInterface
    interface Maker {
        Object make(Object... given);
    }

    static Object make(PartConfig config, Object... given) {
        List<Object> known = new ArrayList<>(List.of(given));
        known.add(new FakeContext());
        config.options(held -> make(held, given), slot -> usual(slot.type())).ifPresent(known::add);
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
    static <T> T usual(Class<T> type, Object... given) {
        return type.cast(make(
                PipelineReader.read(CATALOG, "drive", List.of())
                        .slots()
                        .get(ExtensionPoint.of(type).orElseThrow()),
                given));
    }

    /** For the tracker of a pipeline, after a change to it. */
    static Object ofTracker(String pipeline, UnaryOperator<Tracker> change) {
        return new TrackerContract() {
            @Override
            protected Parts parts(CameraModel camera) {
                return Scenes.LOUPE.assemble(
                        Scenes.LOUPE.pipeline(pipeline, List.of()), camera, RunSettings.defaults());
            }

            @Override
            protected Tracker tracker(Parts parts) {
                return change.apply(super.tracker(parts));
            }
        };
    }

    static Object of(ExtensionPoint slot, Maker part) {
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

                    @Override
                    protected boolean solvesIntrinsics() {
                        return true;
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
            default -> backEndContract(slot, part);
        };
    }

    private static Object backEndContract(ExtensionPoint slot, Maker part) {
        return switch (slot) {
            case MAPPER ->
                new MapperContract() {
                    @Override
                    protected MapStore mapStore() {
                        return usual(MapStore.class);
                    }

                    @Override
                    protected Mapper mapper(MapStore store, CameraModel camera) {
                        return (Mapper) part.make(store, camera);
                    }
                };
            case LOOP_CLOSER ->
                new LoopCloserContract() {
                    @Override
                    protected MapStore mapStore() {
                        return usual(MapStore.class);
                    }

                    @Override
                    protected LoopCloser loopCloser(MapStore store, CameraModel camera) {
                        return (LoopCloser) part.make(store, camera);
                    }
                };
            case CAMERA_ESTIMATOR -> estimatorContract(part);
            default -> throw new AssertionError(slot + " has no contract");
        };
    }

    private static Object estimatorContract(Maker part) {
        return new CameraEstimatorContract() {
            @Override
            protected MapStore mapStore() {
                return usual(MapStore.class);
            }

            @Override
            protected CameraEstimator cameraEstimator(MapView map) {
                return (CameraEstimator) part.make(map);
            }

            @Override
            protected CameraModel model(Calibration calibration) {
                return new Cameras(CATALOG).create(calibration);
            }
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
}
