package dev.loupe.cli.eval;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** World-from-camera poses with their times in seconds. */
public record Trajectory(String name, List<Double> times, List<Pose> poses) {
    /** Reads a TUM, KITTI or EuRoC file. */
    public static Trajectory read(Path path) {
        return TrajectoryFile.read(path).trajectory();
    }

    /** The poses from the first time of another to its last. */
    public Trajectory during(Trajectory other) {
        double slack = usualStep() / 2;
        List<Integer> kept = IntStream.range(0, times.size())
                .filter(i -> times.get(i) > other.times.get(0) - slack
                        && times.get(i) < other.times.get(other.times.size() - 1) + slack)
                .boxed()
                .toList();
        return new Trajectory(
                name,
                kept.stream().map(times::get).toList(),
                kept.stream().map(poses::get).toList());
    }

    /** The median time from one pose to the next. */
    double usualStep() {
        return Quantiles.median(IntStream.range(1, times.size())
                .mapToDouble(i -> times.get(i) - times.get(i - 1))
                .toArray());
    }

    /** For each of the {@code truth}'s poses, the index of the one here within half a frame of it, or -1. */
    int[] partnersOf(Trajectory truth) {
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
}
