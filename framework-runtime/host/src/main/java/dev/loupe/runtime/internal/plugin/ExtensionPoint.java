package dev.loupe.runtime.internal.plugin;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Detector;
import dev.loupe.api.input.CalibrationFormat;
import dev.loupe.api.input.FrameFilter;
import dev.loupe.api.input.InputFormat;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.optimize.ResidualSource;
import dev.loupe.api.output.BreakClassifier;
import dev.loupe.api.output.Exporter;
import dev.loupe.api.output.ImageSelector;
import dev.loupe.api.output.PostProcessor;
import dev.loupe.api.plugin.Subcommand;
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
import dev.loupe.api.telemetry.TelemetryReader;
import dev.loupe.api.track.Initializer;
import dev.loupe.api.track.KeyframePolicy;
import dev.loupe.api.track.PointTracker;
import dev.loupe.api.track.Relocalizer;
import dev.loupe.api.verdict.ResultCheck;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The interfaces that a part may implement. Those before the camera are the slots of a pipeline file, in its order. */
public enum ExtensionPoint {
    DETECTOR("detector", Detector.class),
    DESCRIPTOR("descriptor", Descriptor.class),
    MATCHER("matcher", dev.loupe.api.feature.Matcher.class),
    POSE_SOLVER("poseSolver", PoseSolver.class),
    MAP_STORE("mapStore", MapStore.class),
    LOOP_DETECTOR("loopDetector", LoopDetector.class),
    OPTIMIZER("optimizer", Optimizer.class),
    SCALE_CORRECTOR("scaleCorrector", ScaleCorrector.class),
    TRACKER("tracker", Tracker.class),
    MAPPER("mapper", Mapper.class),
    LOOP_CLOSER("loopCloser", LoopCloser.class),
    POINT_TRACKER("pointTracker", PointTracker.class),
    POSE_REFINER("poseRefiner", PoseRefiner.class),
    INITIALIZER("initializer", Initializer.class),
    KEYFRAME_POLICY("keyframePolicy", KeyframePolicy.class),
    RELOCALIZER("relocalizer", Relocalizer.class),
    LOOP_VERIFIER("loopVerifier", LoopVerifier.class),
    REFINER("refiner", Refiner.class),
    CAMERA_ESTIMATOR("cameraEstimator", CameraEstimator.class),
    CAMERA("camera", CameraModel.class),
    INPUT("input", InputFormat.class),
    CALIBRATION("calibration", CalibrationFormat.class),
    EXPORTER("exporter", Exporter.class),
    TELEMETRY("telemetry", TelemetryReader.class),
    FRAME_FILTER("frameFilter", FrameFilter.class),
    BREAK_CLASSIFIER("breakClassifier", BreakClassifier.class),
    IMAGE_SELECTOR("imageSelector", ImageSelector.class),
    CHECK("check", ResultCheck.class),
    POST_PROCESSOR("postProcessor", PostProcessor.class),
    RESIDUAL_SOURCE("residualSource", ResidualSource.class),
    COMMAND("command", Subcommand.class);

    private final String key;
    private final Class<?> type;

    ExtensionPoint(String key, Class<?> type) {
        this.key = key;
        this.type = type;
    }

    public static List<ExtensionPoint> slots() {
        return Stream.of(values()).filter(ExtensionPoint::isSlot).toList();
    }

    public static Optional<ExtensionPoint> of(Class<?> type) {
        return Stream.of(values()).filter(point -> point.type == type).findFirst();
    }

    public boolean isSlot() {
        return compareTo(CAMERA) < 0;
    }

    /** Whether a run makes its parts, which can then use the run's camera, map, context and slots. */
    public boolean isMadeByRun() {
        return isSlot() || this == CHECK || this == RESIDUAL_SOURCE;
    }

    /** Whether it is a step of a tracker or loop closer, which names a default for it. */
    public boolean isStep() {
        return compareTo(LOOP_CLOSER) > 0 && compareTo(REFINER) < 0;
    }

    public String key() {
        return key;
    }

    public Class<?> type() {
        return type;
    }
}
