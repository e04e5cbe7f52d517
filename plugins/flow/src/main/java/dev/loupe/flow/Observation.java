package dev.loupe.flow;

import dev.loupe.api.feature.Features;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Vec3;

/** A track's place in one frame. */
record Observation(Track track, double x, double y, Vec3 bearing) {
    /** A feature that shows a point in the reference keyframe's frame. The point is itself uncertain, by about as much. */
    static Observation ofPoint(Vec3 point, Features features, int feature) {
        Track track = new Track(MapView.NONE, 0, 0, point.unit());
        track.origin = point.unit();
        track.sigma = features.sigma(feature);
        track.inverseRange = 1 / point.norm();
        track.likelyInverseRange = track.inverseRange;
        track.uncertainty = 0.02 * track.inverseRange;
        track.mapped = true;
        return ofMatch(track, features, feature);
    }

    static Observation ofMatch(Track track, Features features, int feature) {
        track.matched = true;
        track.sigma = Math.max(track.sigma, features.sigma(feature));
        return new Observation(
                track, features.keypoints().x(feature), features.keypoints().y(feature), features.bearing(feature));
    }
}
