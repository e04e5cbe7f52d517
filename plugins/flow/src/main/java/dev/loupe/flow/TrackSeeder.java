package dev.loupe.flow;

import dev.loupe.api.feature.Features;
import dev.loupe.api.map.MapView;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Chooses the features of a new keyframe that are followed from it. */
record TrackSeeder(MapView map, int mostTracks) {
    /** Tracks keep this share of the distance that they would have on an even grid. */
    private static final double SPACING = 0.5;

    private static final double LEAST_SPACING = 6;

    /** The old tracks, then features with a landmark, then any. */
    List<Track> replenish(FlowFrame frame, PixelArray grey, int keyframe, List<Track> old, double inverseRange) {
        Features features = map.keyframe(keyframe).features();
        double distance = SPACING * Math.sqrt((double) frame.width() * frame.height() / mostTracks);
        Spacing spacing = new Spacing(frame.width(), frame.height(), Math.max(LEAST_SPACING, distance));
        List<Track> tracks = new ArrayList<>(old);
        List<Track> known = tracks.stream().filter(track -> track.mapped).toList();
        BitSet followed = new BitSet();
        for (Track track : tracks) {
            spacing.add(track.last.x(), track.last.y());
            followed.set(track.feature);
        }
        Ranges ranges = new Ranges(map, keyframe);
        for (boolean mapped : new boolean[] {true, false}) {
            for (int i = followed.nextClearBit(0);
                    i < features.size() && tracks.size() < mostTracks;
                    i = followed.nextClearBit(i + 1)) {
                double x = features.keypoints().x(i);
                double y = features.keypoints().y(i);
                if (mapped == (map.landmarkAt(keyframe, i) != MapView.NONE)
                        && frame.isOpen(x, y, Patch.MARGIN)
                        && spacing.isFree(x, y)) {
                    Track track = new Track(i, x, y, features.bearing(i));
                    track.likelyInverseRange =
                            mapped ? ranges.inverseRange(i) : Ranges.ofNearest(known, x, y, inverseRange);
                    tracks.add(track);
                    spacing.add(x, y);
                }
            }
        }
        tracks.forEach(track -> begin(track, frame, grey, keyframe));
        return tracks;
    }

    private void begin(Track track, FlowFrame frame, PixelArray grey, int keyframe) {
        track.mapped = map.landmarkAt(keyframe, track.feature) != MapView.NONE;
        if (track.patch == null && frame.isOpen(track.last.x(), track.last.y(), Patch.MARGIN)) {
            track.patch = new Patch(grey, track.last.x(), track.last.y());
        }
    }
}
