package dev.loupe.flow;

import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.map.MapView;
import java.util.BitSet;

/** Chooses the features of a new keyframe that are followed from it. */
record TrackSeeder(MapView map, int maxTracks) {
    /** The least distance between tracks, as a share of that on an even grid, and in pixels. */
    private static final double MIN_SPACING_SHARE = 0.5;

    private static final double MIN_SPACING_PIXELS = 6;

    /** The tracks that led to the keyframe, then features with a landmark, then any; each with a patch. */
    TrackTable seed(LastFrame keyframe, PixelArray pixels) {
        FlowFrame frame = keyframe.frame();
        Features features = map.keyframe(keyframe.reference()).features();
        Keypoints keypoints = features.keypoints();
        TrackTable old = keyframe.tracks();
        int capacity = Math.max(old.size(), maxTracks);
        double spacing = MIN_SPACING_SHARE * Math.sqrt((double) frame.width() * frame.height() / maxTracks);
        PointGrid taken = new PointGrid(frame.width(), frame.height(), Math.max(MIN_SPACING_PIXELS, spacing), capacity);
        TrackTable tracks = new TrackTable(capacity);
        BitSet followed = new BitSet();
        for (int row = 0; row < old.size(); row++) {
            tracks.add(old, row);
            taken.add(old.x[row], old.y[row]);
            followed.set(old.feature[row]);
        }
        TrackTable known = old.landmarks();
        LandmarkRanges ranges = new LandmarkRanges(map, keyframe.reference());
        for (boolean mapped : new boolean[] {true, false}) {
            for (int i = 0; i < features.size() && tracks.size() < maxTracks; i++) {
                double x = keypoints.x(i);
                double y = keypoints.y(i);
                if (!followed.get(i)
                        && mapped == ranges.hasLandmark(i)
                        && frame.isUsable(x, y, Patch.MARGIN_PIXELS)
                        && taken.isFree(x, y)) {
                    tracks.filteredInverseRange[tracks.addTrack(i, x, y, features.bearing(i))] = mapped
                            ? ranges.inverseRange(i)
                            : known.inverseRangeNear(x, y, keyframe.sceneInverseRange());
                    taken.add(x, y);
                }
            }
        }
        for (int row = 0; row < tracks.size(); row++) {
            tracks.mapped[row] = ranges.hasLandmark(tracks.feature[row]);
            cutPatch(tracks, row, frame, pixels);
        }
        return tracks;
    }

    private static void cutPatch(TrackTable tracks, int row, FlowFrame frame, PixelArray pixels) {
        if (tracks.patch[row] == null && frame.isUsable(tracks.x[row], tracks.y[row], Patch.MARGIN_PIXELS)) {
            tracks.patch[row] = new Patch(pixels, tracks.x[row], tracks.y[row]);
        }
    }
}
