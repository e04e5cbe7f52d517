package dev.loupe.sensors;

import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.telemetry.Sensor;
import dev.loupe.api.telemetry.SensorLog;
import dev.loupe.toolkit.loop.MapGraph;
import jakarta.inject.Inject;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Varies a map's scale so that it travels as far as a wheel or another speed sensor says. */
@Part(
        name = "speed",
        doc = "Metres from a log of the speed, as a soft constraint on the length of every step.",
        offers = {Capability.TELEMETRY, Capability.SCALE_FROM_SPEED})
final class SpeedCorrector extends SensorCorrector {
    private static final int MIN_STEPS = 4;
    private static final int MAX_ROUNDS = 4;

    /** Steps that scatter by more than this share were not measured on this camera's way. */
    private static final double MAX_NOISE = 0.25;

    record Options(
            @Option(
                    value = "0.01",
                    min = 0,
                    max = 1,
                    doc = "The share by which all the sensor's speeds may be off together, as with a worn tyre.")
            double gainSigma,

            @Option(value = "true", doc = "Whether to refine the sensor's clock from the motion.")
            boolean refineOffset,

            @Option(value = "ejml", doc = "Deforms the map if the pipeline has no optimizer.")
            Optimizer spareOptimizer) {}

    private final Options options;
    private final Optimizer optimizer;

    @Inject
    SpeedCorrector(Options options, MapStore store, Optional<Optimizer> optimizer, RunContext context) {
        super(store, context);
        this.optimizer = optimizer.orElse(options.spareOptimizer());
        this.options = options;
    }

    @Override
    public void conclude(Recording recording) {
        for (MapFrame frame : MapFrame.toMeasure(store, recording)) {
            Optional<SensorLog> log = context.telemetry(Sensor.SPEED);
            if (log.isPresent()) {
                measure(frame, new Signal(log.get()));
            } else {
                context.warn(frame.unmeasured("there is no log of the speed (--speed FILE)"));
            }
        }
    }

    private Odometry odometry(MapFrame frame, Signal speed) {
        return new Odometry(
                frame.path(),
                Arrays.stream(frame.keyframes())
                        .filter(id -> id >= frame.recording().firstKeyframe())
                        .mapToObj(store::keyframe)
                        .sorted(Comparator.comparingDouble(Keyframe::time))
                        .toList(),
                speed);
    }

    private void measure(MapFrame frame, Signal speed) {
        Odometry odometry = odometry(frame, speed);
        double offset = options.refineOffset() ? odometry.timeOffset() : 0;
        List<Odometry.Ratio> ratios = Odometry.inliers(odometry.ratios(offset));
        double noise = Odometry.noise(ratios);
        if (ratios.size() < MIN_STEPS || noise > MAX_NOISE) {
            context.warn(frame.unmeasured(
                    ratios.size() < MIN_STEPS
                            ? "the speed's log covers too little of the camera's motion"
                            : "the speeds do not fit the camera's motion (check --time-offset)"));
            return;
        }
        double sigma = Math.hypot(options.gainSigma(), noise / Math.sqrt(ratios.size()));
        if (frame.hasScaleWithin(sigma)) {
            context.warn(frame.unmeasured("the speed is less certain than "
                    + frame.scale().orElseThrow().source()));
            return;
        }
        frame.moveTo(Similarity.IDENTITY.withScale(Math.exp(Quantiles.median(
                ratios.stream().mapToDouble(Odometry.Ratio::log).toArray()))));
        // A map that has drifted more than usual is pulled again, and harder.
        for (int pull = 0; pull < MAX_ROUNDS; pull++) {
            List<Odometry.Ratio> left = Odometry.inliers(odometry(frame, speed).ratios(offset));
            if (pull > 0 && !Odometry.showsDrift(left)) {
                break;
            }
            double slack = noise / Math.pow(4, pull);
            Map<Integer, Double> scales = new TreeMap<>();
            for (Odometry.Ratio ratio : left) {
                scales.put(
                        ratio.keyframe(),
                        store.worldFromKeyframe(ratio.keyframe()).scale() * Math.exp(ratio.log()));
            }
            MapGraph.holdScales(store, frame.map(), optimizer, scales, keyframe -> slack);
        }
        frame.state(frame.scaleFrom("speed", sigma)
                .withFigure("speed.timeOffset", offset)
                .withFigure("speed.stepNoise", noise));
    }
}
