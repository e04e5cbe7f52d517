package dev.loupe.refinement;

import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Gate;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.Image;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.slam.LoopCandidate;
import dev.loupe.toolkit.LongLens;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Matches an earlier keyframe's landmarks in a later one whose view is rolled, nearer or more oblique. The earlier
 * picture is warped to the later view, through the plane that fits its landmarks, and described again. So a descriptor
 * that bears no such change still serves.
 *
 * @param recentred whether to trust only the keyframe's orientation, and assume that the two look at the same thing
 */
record RectifiedMatching(RefinementContext context, boolean recentred) implements RevisitVerifier.Pairing {
    /** How far from its projection a landmark is sought. */
    private static final double SEARCH_RADIANS = 0.6;

    @Override
    public LoopCandidate pair(int keyframe, int earlier) {
        return prepare(keyframe, earlier).get();
    }

    /** Reads the map now, and gives the rest of the work, which may run on any thread. */
    Supplier<LoopCandidate> prepare(int keyframe, int earlier) {
        Optional<Frame> picture = context.picture(earlier);
        Supplier<Matches> matches =
                picture.isPresent() ? match(keyframe, earlier, picture.get().image()) : () -> Matches.NONE;
        return () -> new LoopCandidate(earlier, 0, matches.get());
    }

    private Supplier<Matches> match(int keyframe, int earlier, Image picture) {
        MapView map = context.store();
        Similarity viewFromWorld = recentred
                ? facingTheSame(keyframe, earlier)
                : map.worldFromKeyframe(keyframe).inverse();
        RectifiedView view =
                RectifiedView.of(context, earlier, keyframe, viewFromWorld).orElse(null);
        if (view == null) {
            return () -> Matches.NONE;
        }
        Keypoints.Builder places = Keypoints.builder();
        double[] centres = new double[3 * view.seen().length];
        double[] pixel = new double[2];
        for (int n = 0; n < view.seen().length; n++) {
            view.project(view.points().get(n), pixel);
            double x = Math.max(0, Math.min(view.camera().width() - 1, pixel[0]));
            places.add(x, Math.max(0, Math.min(view.camera().height() - 1, pixel[1])), 1, 0);
            view.points().get(n).unit().store(centres, n);
        }
        Features later = map.keyframe(keyframe).features();
        return () -> {
            Descriptors described = context.descriptor().describe(view.warp(picture), places.build());
            return context.matcher()
                    .match(described, later, Gate.window(centres, SEARCH_RADIANS * LongLens.narrowing(view.camera())))
                    .withQueries(n -> view.seen()[n]);
        };
    }

    /** The keyframe's camera-from-world pose, shifted until the centres of the two keyframes' landmarks coincide. */
    private Similarity facingTheSame(int keyframe, int earlier) {
        MapView map = context.store();
        Similarity believed = map.worldFromKeyframe(keyframe);
        Vec3 shift = map.worldFromKeyframe(earlier)
                .apply(Landmarks.centre(map, earlier))
                .minus(believed.apply(Landmarks.centre(map, keyframe)));
        return new Pose(Rotation.IDENTITY, shift).toSimilarity().times(believed).inverse();
    }
}
