package dev.loupe.flow;

import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.map.Window;
import dev.loupe.toolkit.tracking.LocalMap;
import dev.loupe.toolkit.tracking.MapPoseEstimator;
import java.util.Optional;

/** Poses a frame by finding the local map's landmarks among its corners, with the pipeline's descriptor. */
record DescriptorSearch(TrackerContext context) {
    private static final double SEARCH_RADIUS_RADIANS = 0.05;
    private static final double REFINE_RADIUS_PIXELS = 4;

    /** The inliers that a pose needs, as a multiple of the option {@code minInliers}: some fit even after a cut. */
    private static final int INLIER_FACTOR = 2;

    Optional<Estimate> locate(LastFrame last, FlowFrame frame) {
        Features features = frame.cornerFeatures();
        Window window = context.map().window(last.reference(), context.options().localKeyframes(), 0);
        double radius = SEARCH_RADIUS_RADIANS / context.camera().pixelAngle();
        int minInliers = INLIER_FACTOR * context.minInliers();
        MapPoseEstimator estimator = new MapPoseEstimator(
                context.matcher(), context.estimator().solver(), radius, REFINE_RADIUS_PIXELS, minInliers);
        Optional<LocalMap.Localization> fix =
                estimator.locate(new LocalMap(context.map(), window, context.camera()), features, last.predict(frame));
        if (fix.isEmpty()) {
            return Optional.empty();
        }
        Matches matches = fix.get().inliers();
        TrackTable inliers = new TrackTable(matches.size());
        for (int m = 0; m < matches.size(); m++) {
            inliers.addLandmarkMatch(window.point(matches.query(m)), features, matches.candidate(m));
        }
        return Optional.of(new Estimate(fix.get().cameraFromWindow(), inliers));
    }
}
