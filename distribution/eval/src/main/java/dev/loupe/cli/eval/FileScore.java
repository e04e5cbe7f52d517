package dev.loupe.cli.eval;

import dev.loupe.api.input.InputException;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Scores one file against another, and says whatever may make the figures wrong.
 *
 * @param sensor a file whose T_BS moves the truth to the camera
 * @param rowOffset the truth's frame at which a KITTI estimate begins
 * @param timeOffset the seconds that are added to the estimate's times
 */
public record FileScore(
        @Nullable Path sensor, @Nullable Integer rowOffset, double timeOffset, Consumer<String> notices) {
    /** A larger error of orientation beside a good path points to a fault in a file. */
    private static final double MAX_PLAUSIBLE_ERROR_DEGREES = 20;

    public Map<Figure, Double> of(Path truthPath, Path estimatePath) {
        TrajectoryFile truthFile = TrajectoryFile.read(truthPath);
        GroundTruth real = GroundTruth.of(truthFile, sensor, notices);
        TrajectoryFile estimateFile = TrajectoryFile.read(estimatePath);
        estimateFile.notices().forEach(this::warn);
        Trajectory given = shifted(truthFile, estimateFile);
        Trajectory truth = real.onClockOf(given, notices);
        Trajectory estimate = truthFile.unitIsSure() && estimateFile.unitIsSure() ? given : inUnitOf(truth, given);
        Pairing pair = new Pairing(truth, estimate.retimed(time -> time + timeOffset));
        boolean asGiven = (truthFile.isByIndex() && estimateFile.isByIndex() && timeOffset == 0) || pair.sharesFrames();
        Pairing scored = asGiven ? pair : pair.interpolated();
        Map<Figure, Double> figures = Score.of(scored.truth(), scored.estimate());
        if (!asGiven) {
            notices.accept("the files' times differ, so poses are interpolated");
        } else if (!figures.containsKey(Figure.R_REL) && pair.estimate().usualStep() > 1.5 * truth.usualStep()) {
            // The segments' ends may all fall between the estimate's poses.
            Pairing dense = pair.interpolated();
            Score.of(dense.truth(), dense.estimate()).forEach(figures::putIfAbsent);
        }
        checkOrientation(scored, figures.getOrDefault(Figure.ROT_RMSE, 0.0), truthFile, estimateFile);
        return figures;
    }

    private void warn(String warning) {
        notices.accept("warning: " + warning);
    }

    private Trajectory shifted(TrajectoryFile truth, TrajectoryFile estimate) {
        Trajectory poses = estimate.trajectory();
        if (rowOffset != null && !estimate.isByIndex()) {
            throw new InputException("--offset counts the rows of a KITTI file, and " + poses.name()
                    + " has times; give --time-offset SECONDS");
        }
        int rows = truth.trajectory().poses().size();
        if (rowOffset == null
                && estimate.kind() == TrajectoryFile.Kind.KITTI
                && truth.kind() == TrajectoryFile.Kind.KITTI
                && rows != poses.poses().size()) {
            warn(truth.trajectory().name() + " has " + rows + " poses and " + poses.name() + " has "
                    + poses.poses().size()
                    + ". They are paired from their first rows, which is wrong if the estimate starts later: --offset N gives its first frame, such as "
                    + (rows - poses.poses().size()));
        }
        return poses.retimed(time -> time + (rowOffset == null ? 0 : rowOffset) / TrajectoryFile.KITTI_RATE);
    }

    /** Sparse times can look like another unit's, but the two files span the same stretch. */
    private Trajectory inUnitOf(Trajectory truth, Trajectory estimate) {
        ToDoubleFunction<Trajectory> overlap =
                own -> Math.max(0, Math.min(own.end(), truth.end()) - Math.max(own.start(), truth.start()))
                        / (Math.max(own.end(), truth.end()) - Math.min(own.start(), truth.start()));
        if (overlap.applyAsDouble(estimate) < 0.01) {
            for (double factor : new double[] {1e3, 1e-3}) {
                Trajectory other = estimate.retimed(time -> time * factor);
                if (overlap.applyAsDouble(other) > 0.5) {
                    warn("the times of " + estimate.name() + " are taken in the unit in which they span those of "
                            + truth.name());
                    return other;
                }
            }
        }
        return estimate;
    }

    private void checkOrientation(Pairing pair, double error, TrajectoryFile truth, TrajectoryFile estimate) {
        for (TrajectoryFile file : List.of(estimate, truth)) {
            if (!file.orderIsSure()) {
                Pairing other = file.equals(estimate)
                        ? new Pairing(pair.truth(), scalarFirst(pair.estimate()))
                        : new Pairing(scalarFirst(pair.truth()), pair.estimate());
                double otherError = Score.of(other.truth(), other.estimate()).getOrDefault(Figure.ROT_RMSE, error);
                if (otherError < error / 2 && error > 0.01) {
                    String errors = String.format(Locale.ROOT, "rot_rmse is %.2f and not %.2f", otherError, error);
                    warn("the quaternion's order in " + file.trajectory().name() + " seems wrong: with w first, "
                            + errors + ". Put the heading 'time x y z qw qx qy qz' above it");
                    return;
                }
            }
        }
        if (error > MAX_PLAUSIBLE_ERROR_DEGREES) {
            warn("the orientations differ by " + Math.round(error) + " degrees; check that both files are"
                    + " world-from-camera, with the same camera axes and quaternion order");
        }
    }

    private static Trajectory scalarFirst(Trajectory given) {
        return given.mapPoses(pose -> {
            double[] q = pose.rotation().quaternion();
            return new Pose(Rotation.ofQuaternion(q[1], q[2], q[3], q[0]), pose.translation());
        });
    }
}
