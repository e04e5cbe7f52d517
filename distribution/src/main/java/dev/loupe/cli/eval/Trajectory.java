package dev.loupe.cli.eval;

import dev.loupe.api.input.InputException;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** World-from-camera poses with their times in seconds. */
public record Trajectory(String name, List<Double> times, List<Pose> poses) {
    private static final int MAX_MEGABYTES = 512;
    /** KITTI's pose files have no times. */
    private static final double KITTI_RATE = 10;

    /** Reads TUM rows (8 numbers), KITTI rows (12), or KITTI rows after a frame index (13). */
    public static Trajectory read(Path path) {
        List<Double> times = new ArrayList<>();
        List<Pose> poses = new ArrayList<>();
        int columns = 0;
        for (TextFile.Line line : TextFile.read(path, MAX_MEGABYTES).rows()) {
            double[] row = line.numbers();
            if (columns == 0 ? !List.of(8, 12, 13).contains(row.length) : row.length != columns) {
                throw line.error("found " + row.length + " numbers, but expected "
                        + (columns == 0 ? "8 (TUM), 12 (KITTI) or 13 (index and KITTI)" : columns + " as above"));
            }
            columns = row.length;
            double time = columns == 8 ? row[0] : (columns == 13 ? row[0] : poses.size()) / KITTI_RATE;
            if (!times.isEmpty() && time < times.get(times.size() - 1)) {
                throw line.error("the time runs backwards");
            }
            times.add(time);
            poses.add(
                    columns == 8
                            ? tumPose(line, row)
                            : kittiPose(line, Arrays.copyOfRange(row, columns - 12, columns)));
        }
        if (poses.size() < 3) {
            throw new InputException(path + ": scoring needs three poses or more, and it has " + poses.size());
        }
        return new Trajectory(path.toString(), times, poses);
    }

    private static Pose tumPose(TextFile.Line line, double[] row) {
        if (Arrays.stream(row, 4, 8).allMatch(value -> value == 0)) {
            throw line.error("the quaternion is zero");
        }
        return new Pose(Rotation.ofQuaternion(row[4], row[5], row[6], row[7]), new Vec3(row[1], row[2], row[3]));
    }

    private static Pose kittiPose(TextFile.Line line, double[] m) {
        double[] matrix = {m[0], m[1], m[2], m[4], m[5], m[6], m[8], m[9], m[10]};
        if (Math.abs(Vec3.at(matrix, 0).cross(Vec3.at(matrix, 1)).dot(Vec3.at(matrix, 2)) - 1) > 0.05) {
            throw line.error("the first three columns of this 3x4 matrix are no rotation");
        }
        return new Pose(Rotation.nearest(matrix), new Vec3(m[3], m[7], m[11]));
    }

    /** For each of the {@code truth}'s poses, the index of the one here within half a frame of it, or -1. */
    int[] partnersOf(Trajectory truth) {
        double[] own = times.stream().mapToDouble(Double::doubleValue).toArray();
        double tolerance = Quantiles.median(IntStream.range(1, truth.times.size())
                        .mapToDouble(i -> truth.times.get(i) - truth.times.get(i - 1))
                        .toArray())
                / 2;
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
