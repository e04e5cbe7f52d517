package dev.loupe.sensors;

import dev.loupe.api.map.MapStore;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.telemetry.ScaleComparison.Claim;
import dev.loupe.api.telemetry.Sensor;
import dev.loupe.api.telemetry.SensorLog;
import dev.loupe.toolkit.loop.MapGraph;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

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
        for (MapFrame frame : mapsToMeasure(recording)) {
            Optional<SensorLog> log = context.telemetry(Sensor.SPEED);
            if (log.isPresent()) {
                measure(frame, new Signal(log.get()));
            } else {
                frame.lack("there is no log of the speed (--speed FILE)");
            }
        }
    }

    private void measure(MapFrame frame, Signal speed) {
        Odometry odometry = new Odometry(frame, speed);
        double found = options.refineOffset() ? odometry.timeOffset() : 0;
        double offset = found != 0 && SpeedShape.misfit(odometry.inliers(found)).confirmsOffset() ? found : 0;
        List<Odometry.Ratio> ratios = odometry.inliers(offset);
        double noise = Odometry.noise(ratios);
        if (ratios.size() < MIN_STEPS) {
            frame.lack("the speed's log covers too little of the camera's motion");
            return;
        }
        Misfit misfit = SpeedShape.misfit(ratios);
        if (noise > MAX_NOISE || !misfit.passes()) {
            frame.refuse(
                    "speed-misfit",
                    String.format(
                            Locale.ROOT,
                            "the speeds do not fit the camera's motion (their ratio varies by %.0f %%)",
                            100 * Math.max(noise, misfit.residual())),
                    "The log may belong to another drive, or its clock be off (--time-offset), or the path be wrong");
            return;
        }
        Set<Integer> measured = ratios.stream().map(Odometry.Ratio::keyframe).collect(Collectors.toSet());
        double sigma = Math.hypot(
                Math.hypot(options.gainSigma(), noise / Math.sqrt(ratios.size())),
                Math.hypot(misfit.excess(), frame.drift().beyond(measured::contains)));
        if (frame.resize(new Claim("speed", "the speed", Odometry.metresPerUnit(ratios), sigma))) {
            removeDrift(frame, speed, offset, noise);
            frame.state(scale -> scale.withFigure("speed.timeOffset", offset).withFigure("speed.stepNoise", noise));
        }
    }

    /** A map that has drifted more than usual is pulled again, and harder. */
    private void removeDrift(MapFrame frame, Signal speed, double offset, double noise) {
        for (int pull = 0; pull < MAX_ROUNDS; pull++) {
            List<Odometry.Ratio> left = new Odometry(frame, speed).inliers(offset);
            if (pull > 0 && !Odometry.showsDrift(left)) {
                break;
            }
            double slack = noise / Math.pow(4, pull);
            Map<Integer, Double> scales = new TreeMap<>();
            for (Odometry.Ratio ratio : left) {
                double scale = store.worldFromKeyframe(ratio.keyframe()).scale();
                scales.put(ratio.keyframe(), scale * Math.exp(ratio.log()));
            }
            MapGraph.holdScales(store, frame.map(), optimizer, scales, keyframe -> slack);
        }
    }
}
