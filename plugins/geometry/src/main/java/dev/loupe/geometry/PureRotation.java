package dev.loupe.geometry;

import dev.loupe.api.math.BearingError;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.pose.PoseProblem;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** A camera's turn against a second view: the homography at infinity. */
final class PureRotation extends PoseEstimator {
    PureRotation(PoseProblem problem) {
        super(problem, problem::referenceBearing, 2);
    }

    @Override
    Optional<Pose> prior() {
        return super.prior().map(pose -> pose.scaled(0));
    }

    @Override
    public List<Pose> fit(int[] sample) {
        return List.of(new Pose(Rotation.fit(partners(sample), bearings(sample)), Vec3.ZERO));
    }

    /** Both bearings move half the way. */
    @Override
    public double squaredError(Pose pose, int datum) {
        return weight(datum) * BearingError.squared(pose.rotation().apply(partner(datum)), bearing(datum)) / 2;
    }

    @Override
    public Pose refine(Pose start, int[] inliers) {
        List<Vec3> weighted = Arrays.stream(inliers)
                .mapToObj(i -> partner(i).times(weight(i) * LOSS.weight(squaredError(start, i))))
                .toList();
        return new Pose(Rotation.fit(weighted, bearings(inliers)), Vec3.ZERO);
    }
}
