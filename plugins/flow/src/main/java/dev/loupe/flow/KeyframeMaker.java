package dev.loupe.flow;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Detector;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** Turns a posed frame into a keyframe: its tracks become landmarks, and new corners become tracks. */
record KeyframeMaker(
        MapStore store, Detector detector, Descriptor descriptor, CameraModel camera, FlowOptions options) {
    /** A corner within so many pixels of a track is that track. */
    private static final double SAME_CORNER = 3;

    /** Tracks keep this share of the distance that they would have on an even grid. */
    private static final double SPACING = 0.5;

    /** A point with no parallax at all is put at so many times the scene's range. */
    private static final double FARTHEST = 1e3;

    /** How much larger things may look after some lost frames of driving towards them. */
    private static final double[] GROWTHS = {1, 1.25, 1.55, 1.9};

    /** A frame's features: first the sightings, in their order, then the other corners. */
    Features describe(Picture picture, List<Sighting> sightings) {
        Keypoints.Builder all = Keypoints.builder();
        Spacing tracked = new Spacing(picture.width(), picture.height(), SAME_CORNER);
        for (Sighting sighting : sightings) {
            all.add(sighting.x(), sighting.y(), 1, 0);
            tracked.add(sighting.x(), sighting.y());
        }
        Keypoints corners =
                detector.detect(picture.frame().image(), picture.frame().mask());
        for (int i = 0; i < corners.size(); i++) {
            if (tracked.isFree(corners.x(i), corners.y(i))) {
                all.add(corners.x(i), corners.y(i), corners.scale(i), corners.response(i));
            }
        }
        return described(picture, all.build());
    }

    /** The same corners several times over, described as they would look from ever farther away. */
    Features fromAfar(Picture picture, Features features) {
        Keypoints corners = features.keypoints();
        Keypoints.Builder all = Keypoints.builder();
        for (double scale : GROWTHS) {
            IntStream.range(0, corners.size())
                    .forEach(i -> all.add(corners.x(i), corners.y(i), scale * corners.scale(i), corners.response(i)));
        }
        return described(picture, all.build());
    }

    private Features described(Picture picture, Keypoints keypoints) {
        return Features.of(keypoints, descriptor.describe(picture.frame().image(), keypoints), camera)
                .bent(store.lensBend());
    }

    /** Adds the keyframe. With an {@code inverseRange} of 0 nothing is known of depth, and no landmark is made. */
    int add(Picture picture, int reference, MotionFit.Result fit, double inverseRange) {
        // Features leaves out places at the very rim of a lens, which would upset the numbering.
        List<Sighting> sightings = fit.inliers().stream()
                .filter(sighting -> camera.pixelAngle((float) sighting.x(), (float) sighting.y()) > 0)
                .toList();
        int keyframe = store.addKeyframe(
                picture.frame(),
                describe(picture, sightings),
                reference,
                fit.cameraFromKeyframe().inverse());
        fit.inliers().forEach(sighting -> sighting.track().mapped = false);
        int[] before = sightings.stream()
                .mapToInt(sighting -> sighting.track().feature)
                .toArray();
        fit.inliers().forEach(sighting -> sighting.track().feature = MapView.NONE);
        for (int i = 0; i < sightings.size(); i++) {
            Track track = sightings.get(i).track();
            int landmark = store.landmarkAt(reference, before[i]);
            if (landmark == MapView.NONE && inverseRange > 0) {
                landmark = store.addLandmark(
                        reference,
                        before[i],
                        track.origin.times(1 / Math.max(track.likelyInverseRange, inverseRange / FARTHEST)));
            }
            track.feature = i;
            track.mapped = landmark != MapView.NONE && store.observe(landmark, keyframe, i);
            track.likelyInverseRange /= track.rayIn(fit.cameraFromKeyframe(), track.likelyInverseRange)
                    .norm();
        }
        return keyframe;
    }

    /** The tracks that go on from a keyframe: the old ones, then features with a landmark, then any. */
    List<Track> replenish(Picture picture, Grey grey, int keyframe, List<Track> old, double inverseRange) {
        Features features = store.keyframe(keyframe).features();
        double distance = SPACING * Math.sqrt((double) picture.width() * picture.height() / options.tracks());
        Spacing spacing = new Spacing(picture.width(), picture.height(), Math.max(2 * SAME_CORNER, distance));
        List<Track> tracks = new ArrayList<>(old);
        tracks.removeIf(track -> track.feature == MapView.NONE);
        List<Track> known = tracks.stream().filter(track -> track.mapped).toList();
        BitSet followed = new BitSet();
        for (Track track : tracks) {
            spacing.add(track.last.x(), track.last.y());
            followed.set(track.feature);
        }
        for (boolean mapped : new boolean[] {true, false}) {
            for (int i = followed.nextClearBit(0);
                    i < features.size() && tracks.size() < options.tracks();
                    i = followed.nextClearBit(i + 1)) {
                double x = features.keypoints().x(i);
                double y = features.keypoints().y(i);
                if (mapped == (store.landmarkAt(keyframe, i) != MapView.NONE)
                        && picture.isOpen(x, y, Patch.MARGIN)
                        && spacing.isFree(x, y)) {
                    Track track = new Track(i, x, y, features.bearing(i));
                    track.mapped = mapped;
                    track.likelyInverseRange = nearestInverseRange(known, x, y, inverseRange);
                    tracks.add(track);
                    spacing.add(x, y);
                }
            }
        }
        for (Track track : tracks) {
            track.mapped = store.landmarkAt(keyframe, track.feature) != MapView.NONE;
            if (track.patch == null && picture.isOpen(track.last.x(), track.last.y(), Patch.MARGIN)) {
                track.patch = new Patch(grey, track.last.x(), track.last.y());
            }
        }
        return tracks;
    }

    /** A new corner probably moves as its neighbour does. */
    private static double nearestInverseRange(List<Track> known, double x, double y, double otherwise) {
        double least = Double.POSITIVE_INFINITY;
        double inverseRange = otherwise;
        for (Track track : known) {
            double distance = Math.abs(track.last.x() - x) + Math.abs(track.last.y() - y);
            if (distance < least) {
                least = distance;
                inverseRange = track.likelyInverseRange;
            }
        }
        return inverseRange;
    }
}
