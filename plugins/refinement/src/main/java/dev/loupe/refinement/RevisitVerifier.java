package dev.loupe.refinement;

import dev.loupe.api.feature.Matches;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.slam.LoopCandidate;
import dev.loupe.api.slam.LoopVerifier.Revisit;
import dev.loupe.toolkit.LongLens;
import dev.loupe.toolkit.loop.JoinRule;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Verifies revisits by geometry and by the {@link JoinRule}. */
record RevisitVerifier(RefinementContext context) {
    private static final int MAX_CONFIRMING_NEIGHBOURS = 4;

    private static final double MAX_PATCH_MOTION_RADIANS = Math.toRadians(2);

    /** Finds the matches between a keyframe and an earlier one. */
    interface Pairing {
        /** Leaves the matching to the verifier. */
        Pairing UNMATCHED = (keyframe, other) -> new LoopCandidate(other, 0, Matches.NONE);

        LoopCandidate pair(int keyframe, int other);
    }

    /** By geometry alone. */
    Optional<Revisit> measure(int keyframe, LoopCandidate candidate) {
        RefinerOptions options = context.options();
        Keyframe own = context.store().keyframe(keyframe);
        return context.verifier()
                .verify(own, context.camera(keyframe), candidate, options.solver(), options.minInliers());
    }

    Optional<Revisit> verify(int keyframe, LoopCandidate candidate) {
        return measure(keyframe, candidate).map(this::steadied).filter(new JoinRule(context.store())::accepts);
    }

    /** A neighbouring keyframe's revisit that agrees with this one. The map is never moved for one keyframe alone. */
    Optional<Revisit> confirm(Revisit revisit, Pairing pairing) {
        JoinRule rule = new JoinRule(context.store());
        int[] nearest = context.store().neighbourhood(revisit.keyframe(), 1 + MAX_CONFIRMING_NEIGHBOURS);
        for (int n = 1; n < nearest.length; n++) {
            Optional<Revisit> second = verify(nearest[n], pairing.pair(nearest[n], revisit.matched()));
            if (second.isPresent() && rule.agree(second.get(), revisit)) {
                return second;
            }
        }
        return Optional.empty();
    }

    /**
     * A small patch of landmarks fixes its own place well, and the direction from which it is seen only roughly. So the
     * revisit is turned about such a patch to the orientation that tracking has measured, if the patch then looks the
     * same.
     */
    private Revisit steadied(Revisit revisit) {
        MapView map = context.store();
        if (map.mapOf(revisit.matched()) != map.mapOf(revisit.keyframe())) {
            return revisit;
        }
        Similarity measured = revisit.matchedFromKeyframe();
        Similarity worldFromMatched = map.worldFromKeyframe(revisit.matched());
        Similarity keyframeFromWorld = worldFromMatched.times(measured).inverse();
        List<Vec3> points = Arrays.stream(revisit.landmarks())
                .mapToObj(landmark -> keyframeFromWorld.apply(map.pointInWorld(landmark)))
                .toList();
        Vec3 centre = Landmarks.centreOf(points);
        Similarity tracked = worldFromMatched.inverse().times(map.worldFromKeyframe(revisit.keyframe()));
        Rotation turn = tracked.rotation().inverse().times(measured.rotation());
        Pose aboutCentre = new Pose(turn, centre.minus(turn.apply(centre)));
        // Through a long lens both the patch and its depth are small beside its range.
        double narrowing = LongLens.narrowing(context.camera(revisit.keyframe()));
        if (Landmarks.areSmallPatch(points)
                && Quantiles.median(points.size(), i -> points.get(i).angleTo(aboutCentre.apply(points.get(i))))
                        < MAX_PATCH_MOTION_RADIANS * narrowing * narrowing) {
            return revisit.withMatchedFromKeyframe(
                    measured.times(aboutCentre.inverse().toSimilarity()));
        }
        return revisit;
    }
}
