package dev.loupe.cli.eval;

import dev.loupe.api.input.InputException;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A file of poses as it is written.
 *
 * @param trajectory at ten poses a second if the file has no times
 */
record TrajectoryFile(Kind kind, Trajectory trajectory) {
    /** KITTI's pose files have no times. */
    static final double KITTI_RATE = 10;

    private static final int MAX_MEGABYTES = 512;

    enum Kind {
        TUM,
        KITTI,
        EUROC
    }

    /** Reads TUM rows (8 numbers), KITTI rows (12, or 13 with a frame index), or EuRoC rows (17, or 8 under its heading). */
    static TrajectoryFile read(Path path) {
        TextFile file = TextFile.read(path, MAX_MEGABYTES);
        List<TextFile.Line> rows = file.rows();
        int columns = rows.isEmpty() ? 8 : rows.get(0).numbers().length;
        if (!List.of(8, 12, 13, 17).contains(columns)) {
            throw rows.get(0)
                    .error("found " + columns
                            + " numbers, but expected 8 (TUM), 12 (KITTI), 13 (index and KITTI) or 17 (EuRoC)");
        }
        Kind timed = columns == 17 || file.text().contains("q_RS_w") ? Kind.EUROC : Kind.TUM;
        Kind kind = columns == 12 || columns == 13 ? Kind.KITTI : timed;
        List<Double> times = new ArrayList<>();
        List<Pose> poses = new ArrayList<>();
        for (TextFile.Line line : rows) {
            double[] row = line.numbers(columns, "like those above, this row");
            double time = kind == Kind.KITTI
                    ? (columns == 13 ? row[0] : poses.size()) / KITTI_RATE
                    : TextFile.seconds(row[0]);
            if (!times.isEmpty() && time < times.get(times.size() - 1)) {
                throw line.error("the time runs backwards");
            }
            times.add(time);
            poses.add(
                    kind == Kind.KITTI
                            ? matrixPose(line, Arrays.copyOfRange(row, columns - 12, columns))
                            : quaternionPose(line, row, kind));
        }
        if (poses.size() < 3) {
            throw new InputException(path + ": scoring needs three poses or more, and it has " + poses.size());
        }
        return new TrajectoryFile(kind, new Trajectory(path.toString(), times, poses));
    }

    private static Pose quaternionPose(TextFile.Line line, double[] row, Kind kind) {
        double squared = Arrays.stream(row, 4, 8).map(value -> value * value).sum();
        if (!(Math.abs(squared - 1) < 0.2)) {
            throw line.error("the quaternion is " + (squared == 0 ? "zero" : "not of length 1")
                    + "; are the columns in the usual order?");
        }
        return new Pose(
                kind == Kind.EUROC
                        ? Rotation.ofQuaternion(row[5], row[6], row[7], row[4])
                        : Rotation.ofQuaternion(row[4], row[5], row[6], row[7]),
                new Vec3(row[1], row[2], row[3]));
    }

    /** From the first three rows of a 4x4 matrix. */
    static Pose matrixPose(TextFile.Line line, double[] m) {
        double[] matrix = {m[0], m[1], m[2], m[4], m[5], m[6], m[8], m[9], m[10]};
        if (!(Math.abs(Vec3.at(matrix, 0).cross(Vec3.at(matrix, 1)).dot(Vec3.at(matrix, 2)) - 1) <= 0.05)) {
            throw line.error("the first three columns of this matrix are no rotation");
        }
        return new Pose(Rotation.nearest(matrix), new Vec3(m[3], m[7], m[11]));
    }
}
