package dev.loupe.toolkit;

import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Matcher;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.pose.PoseEstimate;
import dev.loupe.api.pose.PoseSolver;
import dev.loupe.testkit.Samples;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Points before a camera that moves to the right. Every view has every point, as the feature of the same number. */
public final class Wall {
    public static final int POINTS = 200;

    /** The nearest descriptor that the gate admits, if it is near. */
    public static final Matcher MATCHER = (queries, candidates, gate) -> {
        int[] partner = new int[queries.size()];
        Arrays.fill(partner, -1);
        for (int query = 0; query < partner.length; query++) {
            int[] admitted = IntStream.range(0, candidates.size()).toArray();
            for (int n = gate.admit(query, candidates, admitted, admitted.length) - 1; n >= 0; n--) {
                if (queries.distance(query, candidates.descriptors(), admitted[n]) == 0) {
                    partner[query] = admitted[n];
                }
            }
        }
        return Matches.of(partner);
    };

    /** P3P on three exact correspondences: the answer that most of the others agree with. */
    public static final PoseSolver SOLVER = problem -> {
        PoseEstimate best = PoseEstimate.Failure.NO_CONSENSUS;
        int most = 3;
        for (Pose pose : MinimalSolvers.p3p(
                Stream.of(0, 1, 2).map(problem::bearing).toList(),
                Stream.of(0, 1, 2).map(problem::point).toList())) {
            BitSet inliers = new BitSet();
            for (int i = 0; i < problem.size(); i++) {
                inliers.set(i, pose.apply(problem.point(i)).angleTo(problem.bearing(i)) < problem.sigma(i));
            }
            if (inliers.cardinality() > most) {
                most = inliers.cardinality();
                best = new PoseEstimate.Found(pose, inliers, 0, 1);
            }
        }
        return best;
    };

    private final Samples samples = new Samples(1);
    private final List<Vec3> points = Stream.generate(
                    () -> new Vec3(samples.uniform(-5, 5), samples.uniform(-3, 3), samples.uniform(8, 12)))
            .limit(POINTS)
            .toList();
    private final Descriptors rows = samples.descriptors(POINTS);

    /** World-from-camera. */
    public static Pose pose(double x) {
        return new Pose(Rotation.exp(new Vec3(0, -0.02 * x, 0)), new Vec3(x, 0, 0));
    }

    public Vec3 point(int i) {
        return points.get(i);
    }

    public Features seenFrom(Pose pose) {
        return seenFrom(pose, i -> true);
    }

    /** Only some of the points look as they did. */
    public Features seenFrom(Pose pose, IntPredicate alike) {
        Descriptors others = samples.descriptors(POINTS);
        return Samples.features(
                points.stream().map(pose.inverse()::apply).toList(),
                rows.gather(POINTS, i -> alike.test(i) ? rows : others, i -> i));
    }

    /** Keyframes one unit apart, with no landmarks. */
    public FlatStore keyframes(int count) {
        FlatStore store = new FlatStore();
        for (int id = 0; id < count; id++) {
            store.addKeyframe(Samples.frame(id), seenFrom(pose(id)), MapView.NONE, pose(id));
        }
        return store;
    }

    /** Makes a point a landmark of some keyframes. */
    public void map(FlatStore store, int point, int... keyframes) {
        int landmark = store.addLandmark(
                keyframes[0], point, pose(keyframes[0]).inverse().apply(point(point)));
        Arrays.stream(keyframes).forEach(keyframe -> store.observe(landmark, keyframe, point));
    }

    /** Three keyframes that see every point. */
    public FlatStore mapped() {
        FlatStore store = keyframes(3);
        IntStream.range(0, POINTS).forEach(point -> map(store, point, 0, 1, 2));
        return store;
    }
}
