package dev.loupe.lim;

import com.carrotsearch.hppc.IntArrayList;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Matcher;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.Window;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.toolkit.Triangulation;
import dev.loupe.toolkit.mapping.EpipolarSegment;
import java.util.Optional;

/** Triangulates a keyframe's free features with those of its neighbours. */
record LandmarkMaker(MapStore store, Matcher matcher, LimMapper.Options options) {

    /** Returns the new landmarks. */
    int[] grow(int keyframe) {
        Window window = store.window(keyframe, 1 + options.partners(), 0);
        double sceneRange =
                Quantiles.median(window.landmarkCount(), i -> window.point(i).norm());
        IntArrayList made = new IntArrayList();
        for (int i = 1; i < window.coreSize() && sceneRange > 0; i++) {
            triangulate(window, i, EpipolarSegment.inScene(sceneRange, Math.PI, options.maxError()), made);
        }
        return made.toArray();
    }

    private void triangulate(Window window, int partnerIndex, EpipolarSegment segment, IntArrayList made) {
        int keyframe = window.keyframe(0);
        int partner = window.keyframe(partnerIndex);
        int[] freeHere = store.freeFeatures(keyframe);
        int[] freeThere = store.freeFeatures(partner);
        Features here = store.keyframe(keyframe).features().select(freeHere);
        Features there = store.keyframe(partner).features().select(freeThere);
        Pose thereFromHere = window.cameraFromWindow(partnerIndex);
        Pose hereFromThere = thereFromHere.inverse();
        Matches matches = matcher.matchImages(here, there, segment.gate(here, thereFromHere));
        Similarity partnerFromHere = window.windowFromKeyframe(partnerIndex).inverse();
        double minParallax = Math.toRadians(options.minParallax());
        for (int m = 0; m < matches.size(); m++) {
            int i = matches.query(m);
            int j = matches.candidate(m);
            Optional<Vec3> point =
                    Triangulation.checked(hereFromThere, there, j, here, i, minParallax, options.maxError());
            if (point.isPresent() && point.get().norm() > segment.minRange()) {
                // The anchor is the keyframe that saw the landmark first.
                int landmark = store.addLandmark(partner, freeThere[j], partnerFromHere.apply(point.get()));
                store.observe(landmark, keyframe, freeHere[i]);
                made.add(landmark);
            }
        }
    }
}
