package dev.loupe.geometry;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.optimize.Loss;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.toolkit.Triangulation;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** A camera's position against known points, when its orientation is known. */
final class CameraPosition extends PointPoseEstimator {
    private final Rotation rotation;

    CameraPosition(PoseProblem problem, Rotation cameraFromReference) {
        super(problem, 2, 3);
        rotation = cameraFromReference;
    }

    @Override
    Optional<Pose> prior() {
        return super.prior().map(pose -> new Pose(rotation, pose.translation()));
    }

    /** The camera stands where the two rays meet when they are drawn back from their points. */
    @Override
    public List<Pose> fit(int[] sample) {
        Vec3 first = rotation.apply(partner(sample[0]));
        Vec3 second = rotation.apply(partner(sample[1]));
        Vec3 cameraFromSecond = Triangulation.twoView(
                new Pose(Rotation.IDENTITY, first.minus(second)),
                bearing(sample[0]).times(-1),
                bearing(sample[1]).times(-1));
        Vec3 translation = second.plus(cameraFromSecond).times(-1);
        return translation.isFinite() ? List.of(new Pose(rotation, translation)) : List.of();
    }

    /**
     * The loss narrows to the inliers' own noise. A vehicle that keeps pace fits a slightly different position, and
     * under a fixed width the answer would be the mean of both.
     */
    @Override
    public Pose refine(Pose start, int[] inliers) {
        Pose pose = start;
        for (int round = 0; round < 2; round++) {
            Pose current = pose;
            double noise = Math.sqrt(Quantiles.of(
                    Arrays.stream(inliers)
                            .mapToDouble(i -> squaredError(current, i))
                            .toArray(),
                    0.25));
            pose = refine(pose, inliers, new Loss(Loss.Kind.CAUCHY, Math.max(noise, 1e-3)));
        }
        return pose;
    }
}
