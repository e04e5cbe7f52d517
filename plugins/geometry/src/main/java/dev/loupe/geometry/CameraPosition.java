package dev.loupe.geometry;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.optimize.Loss;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.toolkit.Triangulation;
import java.util.List;
import java.util.Optional;

/** A camera's position against known points, when its orientation is known. */
final class CameraPosition extends AbsolutePose {
    private final Rotation rotation;

    CameraPosition(PoseProblem problem, Rotation cameraFromReference) {
        super(problem, 2, 3, (bearings, points) -> intersect(cameraFromReference, bearings, points));
        rotation = cameraFromReference;
    }

    @Override
    Optional<Pose> prior() {
        return super.prior().map(pose -> new Pose(rotation, pose.translation()));
    }

    /** The camera stands where the two rays meet when they are drawn back from their points. */
    private static List<Pose> intersect(Rotation rotation, List<Vec3> bearings, List<Vec3> points) {
        Vec3 second = rotation.apply(points.get(1));
        Pose secondFromFirst =
                new Pose(Rotation.IDENTITY, rotation.apply(points.get(0)).minus(second));
        Vec3 cameraFromSecond = Triangulation.twoView(
                secondFromFirst, bearings.get(0).times(-1), bearings.get(1).times(-1));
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
            double noise = Math.sqrt(Quantiles.of(inliers.length, n -> squaredError(current, inliers[n]), 0.25));
            pose = refine(pose, inliers, new Loss(Loss.Kind.CAUCHY, Math.max(noise, 1e-3)));
        }
        return pose;
    }
}
