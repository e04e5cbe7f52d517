package dev.loupe.geometry;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.pose.PoseEstimate;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.api.pose.PoseRefiner;
import dev.loupe.api.track.Initializer;
import dev.loupe.toolkit.DepthReversal;
import dev.loupe.toolkit.RayError;
import dev.loupe.toolkit.Triangulation;
import jakarta.inject.Inject;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

@Part(
        name = "two-view",
        doc =
                "Waits for parallax that no turn explains; of a plane's two motions it takes the one that a view in between favours.")
final class TwoViewInitializer implements Initializer {
    /** A turn hides part of the parallax, so this share of the pairs must keep half of it under the best turn. */
    private static final double MIN_UNEXPLAINED_SHARE = 1.0 / 6;

    /** A plane's two motions are told apart above this ratio of their errors. */
    private static final double DECISIVE_ERROR_RATIO = 1.5;

    /** Below this ratio the view in between says nothing. */
    private static final double MIN_ERROR_RATIO = 1.15;

    /** The wait ends at this multiple of the required parallax. */
    private static final double MAX_PARALLAX_FACTOR = 4;

    /** Rays within this median angle of their middle are those of a long lens, or of a small object. */
    private static final double MAX_NARROW_RADIANS = 0.15;

    private static final PoseRefiner FIT = new InverseDepthRefiner();

    @Inject
    TwoViewInitializer() {}

    @Override
    public Outcome initialize(Views views) {
        PoseProblem pairs = views.pairs();
        if (pairs.size() < views.minInliers()) {
            return Wait.TOO_FEW_PAIRS;
        }
        if (isOnlyATurn(views, IntStream.range(0, pairs.size()).toArray())) {
            return Wait.NO_PARALLAX;
        }
        PoseEstimate.Found found =
                views.solver().solve(pairs).withInliers(views.minInliers()).orElse(null);
        if (found == null) {
            return Wait.TOO_FEW_PAIRS;
        }
        int[] inliers = found.inliers().stream().toArray();
        Pose motion = found.cameraFromReference();
        if (motion.translation().norm() == 0
                || isOnlyATurn(views, inliers)
                || wideCount(pairs, inliers, motion.rotation(), views.parallax()) < views.minWidePairs()) {
            return Wait.NO_PARALLAX;
        }
        Optional<Pose> chosen =
                inDepthOrder(views, inliers, motion).flatMap(ordered -> unambiguous(views, inliers, ordered));
        return chosen.isPresent() ? new Start(chosen.get(), found.inliers()) : Wait.AMBIGUOUS;
    }

    private static boolean isOnlyATurn(Views views, int[] chosen) {
        PureRotation rotation = new PureRotation(views.pairs());
        Pose turn = rotation.fit(chosen).get(0);
        for (int round = 0; round < 4; round++) {
            turn = rotation.refine(turn, chosen);
        }
        return wideCount(views.pairs(), chosen, turn.rotation(), views.parallax() / 2)
                < MIN_UNEXPLAINED_SHARE * chosen.length;
    }

    private static long wideCount(PoseProblem pairs, int[] chosen, Rotation turn, double parallax) {
        return Arrays.stream(chosen)
                .filter(i -> turn.apply(pairs.referenceBearing(i)).distanceTo(pairs.bearing(i)) >= parallax)
                .count();
    }

    /**
     * Of a narrow view's motion and its mirror image in depth, the one that fits better; empty while they fit alike.
     */
    private static Optional<Pose> inDepthOrder(Views views, int[] inliers, Pose motion) {
        PoseProblem pairs = views.pairs();
        Vec3 gaze = Arrays.stream(inliers)
                .mapToObj(pairs::referenceBearing)
                .reduce(Vec3.ZERO, Vec3::plus)
                .unit();
        if (Quantiles.median(inliers.length, n -> gaze.angleTo(pairs.referenceBearing(inliers[n])))
                > MAX_NARROW_RADIANS) {
            return Optional.of(motion);
        }
        double range = Quantiles.median(
                inliers.length,
                n -> Triangulation.twoView(
                                motion.inverse(), pairs.bearing(inliers[n]), pairs.referenceBearing(inliers[n]))
                        .norm());
        Pose mirrored = DepthReversal.of(motion, gaze.times(range));
        RelativePose fit = new RelativePose(pairs, false);
        Pose twin = fit.refine(mirrored.scaled(1 / mirrored.translation().norm()), inliers);
        if (!(twin.translation().dot(motion.translation()) < 0)) {
            return Optional.of(motion);
        }
        ToDoubleFunction<Pose> cost = pose -> Arrays.stream(inliers)
                .mapToDouble(i -> PoseEstimator.LOSS.cost(fit.squaredError(pose, i)))
                .sum();
        double ratio = cost.applyAsDouble(twin) / cost.applyAsDouble(motion);
        boolean decided = Math.max(ratio, 1 / ratio) > DECISIVE_ERROR_RATIO || !views.canWait();
        return decided ? Optional.of(ratio < 1 ? twin : motion) : Optional.empty();
    }

    /** Empty while a plane's two motions hardly differ in the view between. */
    private static Optional<Pose> unambiguous(Views views, int[] inliers, Pose motion) {
        Optional<PlanarMotion> first = PlanarMotion.of(motion, views.pairs(), inliers);
        Optional<PlanarMotion> second = first.flatMap(planar -> planar.twin(
                Arrays.stream(inliers).mapToObj(views.pairs()::referenceBearing).toList()));
        if (second.isEmpty()) {
            return Optional.of(motion);
        }
        double ratio = views.between().isEmpty()
                ? 1
                : errorBetween(second.get(), views, inliers) / errorBetween(first.orElseThrow(), views, inliers);
        double contrast = Math.max(ratio, 1 / ratio);
        Pose other = second.get().laterFromFirst();
        // The false motion adds a turn that the camera did not make.
        boolean twin = contrast > MIN_ERROR_RATIO
                ? ratio < 1
                : other.rotation().angle() < motion.rotation().angle();
        boolean urgent = !views.canWait()
                || wideCount(views.pairs(), inliers, motion.rotation(), MAX_PARALLAX_FACTOR * views.parallax())
                        >= views.minWidePairs();
        return urgent || contrast > DECISIVE_ERROR_RATIO ? Optional.of(twin ? other : motion) : Optional.empty();
    }

    /** The median error in the view between, with every point on the plane. */
    private static double errorBetween(PlanarMotion motion, Views views, int[] inliers) {
        PoseProblem problem = new PoseProblem(inliers.length);
        for (int i : inliers) {
            Vec3 seen = views.between().get(i);
            Vec3 ray = views.pairs().referenceBearing(i);
            double inverseRange = motion.plane().dot(ray);
            if (seen.isFinite()) {
                problem.addRay(seen, views.pairs().sigma(i), ray, inverseRange, 0);
            }
        }
        Pose halfway = Pose.IDENTITY.towards(motion.laterFromFirst(), 0.5);
        Pose pose = FIT.refine(problem, halfway, 1).cameraFromReference();
        RayError error = new RayError();
        return Math.sqrt(Quantiles.median(problem.size(), i -> error.linearise(pose, problem, i)));
    }
}
