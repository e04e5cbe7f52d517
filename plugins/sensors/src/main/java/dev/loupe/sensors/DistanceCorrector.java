package dev.loupe.sensors;

import dev.loupe.api.map.MapStore;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.telemetry.KnownDistance;
import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Scales a map by distances that the user has measured. */
@Part(
        name = "distance",
        doc = "Metres from a known distance between two camera positions, given by --distance.",
        offers = Capability.SCALE_FROM_DISTANCES)
final class DistanceCorrector extends SensorCorrector {
    /** A camera's position is uncertain by this share of the range of what it sees. */
    private static final double POSITION_SIGMA_IN_RANGES = 0.003;

    private static final double MAX_SCALE_SIGMA = 0.2;

    record Options(
            @Option(value = "0.01", min = 0, max = 1, doc = "The share by which a given distance is uncertain.")
            double sigma) {}

    private record Ratio(double log, double weight) {}

    private final Options options;

    @Inject
    DistanceCorrector(Options options, MapStore store, RunContext context) {
        super(store, context);
        this.options = options;
    }

    @Override
    public void conclude(Recording recording) {
        if (recording.distances().isEmpty() && recording.firstKeyframe() == 0) {
            context.warn("the scaleCorrector 'distance' has no distance: give --distance FRAME:FRAME=METRES");
        }
        Map<Integer, FramePose> poses =
                recording.poses().stream().collect(Collectors.toMap(FramePose::frame, pose -> pose));
        Map<Integer, List<Ratio>> ratios = new TreeMap<>();
        for (KnownDistance known : recording.distances()) {
            FramePose from = poses.get(known.from());
            FramePose to = poses.get(known.to());
            String unused = "the distance between frames " + known.from() + " and " + known.to() + " is not used: ";
            if (from == null || to == null) {
                context.warn(unused + "frame " + (from == null ? known.from() : known.to()) + " has no pose");
                continue;
            }
            MapFrame frame = new MapFrame(store, context, recording, store.mapOf(from.keyframe()));
            double length = centre(from).distanceTo(centre(to));
            double sigma = POSITION_SIGMA_IN_RANGES * Math.hypot(range(frame, from), range(frame, to)) / length;
            if (frame.map() != store.mapOf(to.keyframe())) {
                context.warn(unused + "they lie in maps that were never joined");
            } else if (frame.hasSavedMetres()) {
                context.warn(unused + "the saved map is in metres already");
            } else if (!(sigma < MAX_SCALE_SIGMA)) {
                context.warn(unused + "the camera is at nearly the same place in both");
            } else {
                double weight = 1 / (1e-12 + sigma * sigma + options.sigma() * options.sigma());
                ratios.computeIfAbsent(frame.map(), map -> new ArrayList<>())
                        .add(new Ratio(Math.log(known.metres() / length), weight));
            }
        }
        ratios.forEach((map, found) -> apply(new MapFrame(store, context, recording, map), found));
    }

    private Vec3 centre(FramePose pose) {
        return pose.worldFromCamera(store).translation();
    }

    private double range(MapFrame frame, FramePose pose) {
        double[] ranges = frame.landmarksOf(pose.keyframe())
                .mapToDouble(landmark -> store.pointInWorld(landmark).distanceTo(centre(pose)))
                .toArray();
        return ranges.length == 0 ? 0 : Quantiles.median(ranges);
    }

    /** Distances that disagree raise the sigma. */
    private static void apply(MapFrame frame, List<Ratio> ratios) {
        double total = ratios.stream().mapToDouble(Ratio::weight).sum();
        double mean =
                ratios.stream().mapToDouble(one -> one.weight() * one.log()).sum() / total;
        double scatter = 0;
        for (Ratio ratio : ratios) {
            scatter += ratio.weight() * Math.pow(ratio.log() - mean, 2);
        }
        frame.resize(mean, Math.sqrt(Math.max(1, scatter) / total), "distance", "--distance");
    }
}
