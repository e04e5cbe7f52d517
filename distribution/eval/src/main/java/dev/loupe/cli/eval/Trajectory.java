package dev.loupe.cli.eval;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** World-from-camera poses with their times in seconds. */
public record Trajectory(String name, List<Double> times, List<Pose> poses) {
    /** Poses are not interpolated over a longer gap than this multiple of the median step. */
    private static final double MAX_GAP_IN_STEPS = 2.5;

    /** In seconds. */
    static final double SAME_TIME = 1e-3;

    /** Reads a TUM, KITTI, EuRoC or VINS file, or a table with named columns. */
    public static Trajectory read(Path path) {
        return TrajectoryFile.read(path).trajectory();
    }

    /** One that {@link #add} fills. */
    static Trajectory empty(String name) {
        return new Trajectory(name, new ArrayList<>(), new ArrayList<>());
    }

    void add(double time, Pose pose) {
        times.add(time);
        poses.add(pose);
    }

    /** The poses from the first time of another to its last. */
    public Trajectory during(Trajectory other) {
        double slack = usualStep() / 2;
        Trajectory part = empty(name);
        for (int i = 0; i < times.size(); i++) {
            if (times.get(i) > other.start() - slack && times.get(i) < other.end() + slack) {
                part.add(times.get(i), poses.get(i));
            }
        }
        return part;
    }

    /** The median time from one pose to the next. */
    double usualStep() {
        return Quantiles.median(IntStream.range(1, times.size())
                .mapToDouble(i -> times.get(i) - times.get(i - 1))
                .toArray());
    }

    /** For each of the {@code truth}'s poses, the index of the one here within half a frame of it, or -1. */
    public int[] partnersOf(Trajectory truth) {
        double[] own = times.stream().mapToDouble(Double::doubleValue).toArray();
        double tolerance = truth.usualStep() / 2;
        return truth.times.stream()
                .mapToInt(time -> {
                    int found = Arrays.binarySearch(own, time);
                    int after = Math.min(own.length - 1, found >= 0 ? found : -found - 1);
                    int nearest = after > 0 && time - own[after - 1] <= own[after] - time ? after - 1 : after;
                    return Math.abs(own[nearest] - time) < tolerance ? nearest : -1;
                })
                .toArray();
    }

    /** The pose at a time, unless that lies in a gap or beyond the ends. */
    Optional<Pose> at(double time, double usualStep) {
        int found = Collections.binarySearch(times, time - SAME_TIME);
        int after = found >= 0 ? found : -found - 1;
        if (after < times.size() && times.get(after) - time < SAME_TIME) {
            return Optional.of(poses.get(after));
        }
        if (after == 0
                || after == times.size()
                || times.get(after) - times.get(after - 1) > MAX_GAP_IN_STEPS * usualStep) {
            return Optional.empty();
        }
        return Optional.of(poses.get(after - 1)
                .towards(poses.get(after), (time - times.get(after - 1)) / (times.get(after) - times.get(after - 1))));
    }

    /** The poses at those of some times at which they are known. */
    Trajectory at(List<Double> wanted) {
        double step = usualStep();
        Trajectory known = empty(name);
        wanted.forEach(time -> at(time, step).ifPresent(pose -> known.add(time, pose)));
        return known;
    }

    Trajectory retimed(DoubleUnaryOperator change) {
        return new Trajectory(name, times.stream().map(change::applyAsDouble).toList(), poses);
    }

    Trajectory mapPoses(UnaryOperator<Pose> change) {
        return new Trajectory(name, times, poses.stream().map(change).toList());
    }

    double start() {
        return times.get(0);
    }

    double end() {
        return times.get(times.size() - 1);
    }
}
