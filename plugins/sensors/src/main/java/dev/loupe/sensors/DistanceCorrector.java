package dev.loupe.sensors;

import dev.loupe.api.map.MapStore;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.telemetry.KnownDistance;
import dev.loupe.api.telemetry.ScaleComparison;
import dev.loupe.api.telemetry.ScaleComparison.Claim;
import dev.loupe.toolkit.loop.ScaleDrift;
import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;

/** Scales a map by distances that the user has measured. */
@Part(
        name = "distance",
        doc = "Metres from a known distance between two camera positions, given by --distance.",
        offers = Capability.SCALE_FROM_DISTANCES)
final class DistanceCorrector extends SensorCorrector {
    /** A camera's position is uncertain by this share of the range of what it sees. */
    private static final double POSITION_SIGMA_IN_RANGES = 0.01;

    private static final double MAX_SCALE_SIGMA = 0.7;
    private static final String SOURCE = "distance";

    record Options(
            @Option(value = "0.01", min = 0, max = 1, doc = "The share by which a given distance is uncertain.")
            double sigma) {}

    /** One distance, with the sigma that it has for its own stretch of the path. Its claim is for the whole. */
    private record Ratio(Claim claim, double ownSigma, double driftSigma) {
        boolean agreesWith(Ratio other) {
            return ScaleComparison.of(claim, other.claim).agrees();
        }
    }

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
            double sigma = POSITION_SIGMA_IN_RANGES
                    * Math.hypot(ScaleDrift.range(store, from.keyframe()), ScaleDrift.range(store, to.keyframe()))
                    / length;
            if (frame.map() != store.mapOf(to.keyframe())) {
                context.warn(unused + "they lie in maps that were never joined");
            } else if (!(sigma < MAX_SCALE_SIGMA)) {
                context.warn(unused + "the camera is at nearly the same place in both");
            } else {
                ratios.computeIfAbsent(frame.map(), map -> new ArrayList<>())
                        .add(ratio(frame, known, from, to, Math.hypot(sigma, options.sigma())));
            }
        }
        ratios.forEach((map, found) -> apply(new MapFrame(store, context, recording, map), found));
    }

    private Vec3 centre(FramePose pose) {
        return pose.worldFromCamera(store).translation();
    }

    private Ratio ratio(MapFrame frame, KnownDistance known, FramePose from, FramePose to, double ownSigma) {
        double length = centre(from).distanceTo(centre(to));
        int first = Math.min(from.keyframe(), to.keyframe());
        int last = Math.max(from.keyframe(), to.keyframe());
        List<Vec3> way = Arrays.stream(store.members(frame.map()))
                .filter(keyframe -> first <= keyframe && keyframe <= last)
                .mapToObj(keyframe -> store.worldFromKeyframe(keyframe).translation())
                .toList();
        ScaleDrift drift = frame.drift();
        // Drift on the way moves its end by a share of the way's radius, which counts where the way comes back.
        double driftSigma = Math.hypot(
                drift.between(first, last) * Spread.of(way).along() / length,
                drift.beyond(keyframe -> first <= keyframe && keyframe <= last));
        String name = "--distance " + known.from() + ":" + known.to();
        return new Ratio(
                new Claim(SOURCE, name, known.metres() / length, Math.hypot(ownSigma, driftSigma)),
                ownSigma,
                driftSigma);
    }

    /** The distance that most others agree with stands, together with those. */
    private void apply(MapFrame frame, List<Ratio> ratios) {
        ToLongFunction<Ratio> support =
                one -> ratios.stream().filter(one::agreesWith).count();
        Ratio best = ratios.get(0);
        for (Ratio ratio : ratios) {
            long lead = support.applyAsLong(ratio) - support.applyAsLong(best);
            if (lead > 0
                    || (lead == 0
                            && ScaleComparison.of(best.claim, ratio.claim)
                                    .standing()
                                    .equals(ratio.claim))) {
                best = ratio;
            }
        }
        Claim mean = mean(ratios.stream().filter(best::agreesWith).toList());
        double sigma = mean.sigma();
        for (Ratio ratio : ratios) {
            if (!best.agreesWith(ratio)) {
                ScaleComparison both = ScaleComparison.keeping(best.claim, ratio.claim);
                both.reason(store, frame.map()).ifPresent(context::doubt);
                sigma = Math.max(sigma, both.sigma());
            }
        }
        frame.resize(new Claim(SOURCE, mean.name(), mean.metresPerUnit(), sigma));
    }

    /** The distances share the map's drift, so that does not average out. */
    private static Claim mean(List<Ratio> ratios) {
        double total = 0;
        double logs = 0;
        double ownVariance = 0;
        double drift = 0;
        for (Ratio ratio : ratios) {
            double weight = 1 / (1e-12 + Math.pow(ratio.claim.sigma(), 2));
            total += weight;
            logs += weight * Math.log(ratio.claim.metresPerUnit());
            ownVariance += Math.pow(weight * ratio.ownSigma, 2);
            drift += weight * ratio.driftSigma;
        }
        return new Claim(
                SOURCE, "--distance", Math.exp(logs / total), Math.hypot(Math.sqrt(ownVariance), drift) / total);
    }
}
