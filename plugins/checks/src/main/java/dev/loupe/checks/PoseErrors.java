package dev.loupe.checks;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How far cameras stray over some draws of all their errors, as a multiple of what is allowed. One camera fixes no
 * world frame and no unit, so each draw is first aligned on some of the cameras.
 */
final class PoseErrors {
    private static final int CORE_ROUNDS = 2;

    /** Each camera's small shift and turn, in the world's axes. */
    private record Draw(Vec3[] shifts, Vec3[] turns) {}

    private final List<Draw> draws;
    private final Vec3[] centres;
    private final double allowedDistance;
    private final double allowedRadians;

    /** A draw has six numbers for each camera-from-world pose, as {@link Pose#stepped} takes them. */
    PoseErrors(List<double[]> steps, List<Pose> worldFromCameras, double allowedDistance, double allowedRadians) {
        this.allowedDistance = allowedDistance;
        this.allowedRadians = allowedRadians;
        centres = worldFromCameras.stream().map(Pose::translation).toArray(Vec3[]::new);
        draws = steps.stream()
                .map(step -> new Draw(inWorld(step, 0, worldFromCameras), inWorld(step, 1, worldFromCameras)))
                .toList();
    }

    private static Vec3[] inWorld(double[] steps, int half, List<Pose> worldFromCameras) {
        return IntStream.range(0, worldFromCameras.size())
                .mapToObj(i -> worldFromCameras.get(i).rotation().apply(Vec3.at(steps, 2 * i + half)))
                .toArray(Vec3[]::new);
    }

    /** Of some cameras, aligned on themselves. */
    double rms(int[] cameras) {
        return rms(alignedOn(cameras), cameras);
    }

    private static double rms(double[] errors, int[] cameras) {
        return Math.sqrt(
                IntStream.of(cameras).mapToDouble(i -> errors[i] * errors[i]).sum() / cameras.length);
    }

    /** Of each camera, aligned on those three quarters that stray least, so that a loose stretch blurs no other. */
    double[] aboutCore(int[] cameras) {
        double[] errors = alignedOn(cameras);
        for (int round = 0; round < CORE_ROUNDS; round++) {
            errors = alignedOn(steadiest(cameras, errors));
        }
        return errors;
    }

    private static int[] steadiest(int[] cameras, double[] errors) {
        return IntStream.of(cameras)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> errors[i]))
                .limit(cameras.length - cameras.length / 4)
                .mapToInt(Integer::intValue)
                .toArray();
    }

    private double[] alignedOn(int[] held) {
        double[] positions = new double[centres.length];
        double[] angles = new double[centres.length];
        Vec3 middle = mean(centres, held);
        for (Draw draw : draws) {
            Vec3 turn = mean(draw.turns, held);
            Vec3 shift = mean(draw.shifts, held);
            double along = 0;
            double spread = Double.MIN_NORMAL;
            for (int i : held) {
                Vec3 arm = centres[i].minus(middle);
                along += arm.dot(draw.shifts[i]);
                spread += arm.dot(arm);
            }
            for (int i = 0; i < centres.length; i++) {
                Vec3 arm = centres[i].minus(middle);
                Vec3 common = shift.plus(turn.cross(arm)).plus(arm.times(along / spread));
                positions[i] += Math.pow(draw.shifts[i].distanceTo(common) / allowedDistance, 2);
                angles[i] += Math.pow(draw.turns[i].distanceTo(turn) / allowedRadians, 2);
            }
        }
        double[] errors = new double[centres.length];
        Arrays.setAll(errors, i -> Math.sqrt(Math.max(positions[i], angles[i]) / draws.size()));
        return errors;
    }

    private static Vec3 mean(Vec3[] vectors, int[] chosen) {
        Vec3 sum = Vec3.ZERO;
        for (int i : chosen) {
            sum = sum.plus(vectors[i]);
        }
        return sum.times(1.0 / chosen.length);
    }
}
