package dev.loupe.lim;

import com.carrotsearch.hppc.IntArrayList;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Gate;
import dev.loupe.api.feature.Matcher;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.map.Window;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Vec3;
import dev.loupe.geometry.Triangulation;
import java.util.Optional;
import java.util.stream.IntStream;

/** Triangulates a keyframe's free features with those of its neighbours. */
record LandmarkMaker(MapStore store, Matcher matcher, MapperOptions options) {
    /** Nothing is sought nearer than this share of the scene's median range. */
    private static final double NEAREST = 0.15;

    /** Returns the new landmarks. */
    int[] grow(int keyframe) {
        Window window = store.window(keyframe, 1 + options.partners(), 0);
        double nearest = NEAREST
                * Quantiles.median(IntStream.range(0, window.landmarkCount())
                        .mapToDouble(i -> window.point(i).norm())
                        .toArray());
        IntArrayList made = new IntArrayList();
        for (int i = 1; i < window.coreSize() && nearest > 0; i++) {
            triangulate(window, i, nearest, made);
        }
        return made.toArray();
    }

    private void triangulate(Window window, int partnerIndex, double nearest, IntArrayList made) {
        int keyframe = window.keyframe(0);
        int partner = window.keyframe(partnerIndex);
        int[] freeHere = freeFeatures(keyframe);
        int[] freeThere = freeFeatures(partner);
        Features here = store.keyframe(keyframe).features().select(freeHere);
        Features there = store.keyframe(partner).features().select(freeThere);
        Pose thereFromHere = window.cameraFromWindow(partnerIndex);
        Pose hereFromThere = thereFromHere.inverse();
        Matches matches = matcher.match(here.descriptors(), there, alongRays(here, thereFromHere, nearest));
        for (int m = 0; m < matches.size(); m++) {
            Optional<Vec3> point = Triangulation.checked(
                    hereFromThere,
                    there,
                    matches.candidate(m),
                    here,
                    matches.query(m),
                    Math.toRadians(options.minParallax()),
                    options.maxError());
            if (point.isPresent() && point.get().norm() > nearest) {
                // The anchor is the keyframe that saw the landmark first.
                Vec3 inPartner =
                        window.windowFromKeyframe(partnerIndex).inverse().apply(point.get());
                int landmark = store.addLandmark(partner, freeThere[matches.candidate(m)], inPartner);
                store.observe(landmark, keyframe, freeHere[matches.query(m)]);
                made.add(landmark);
            }
        }
    }

    /** The stretch of each epipolar line between the nearest plausible point and infinity. */
    private Gate alongRays(Features queries, Pose candidateFromQuery, double nearest) {
        double[] centres = new double[3 * queries.size()];
        double[] radii = new double[queries.size()];
        for (int i = 0; i < queries.size(); i++) {
            Vec3 far = candidateFromQuery.rotation().apply(queries.bearing(i));
            Vec3 near =
                    candidateFromQuery.apply(queries.bearing(i).times(nearest)).unit();
            far.plus(near).unit().store(centres, i);
            radii[i] = far.distanceTo(near) / 2 + options.maxError() * queries.sigma(i);
        }
        return Gate.window(centres, radii).withinBand(queries, candidateFromQuery, options.maxError());
    }

    private int[] freeFeatures(int keyframe) {
        return IntStream.range(0, store.keyframe(keyframe).features().size())
                .filter(feature -> store.landmarkAt(keyframe, feature) == MapView.NONE)
                .toArray();
    }
}
