package dev.loupe.flow;

import dev.loupe.api.feature.Features;
import dev.loupe.toolkit.tracking.LocalMap;
import dev.loupe.toolkit.tracking.MapPoseEstimator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The second rung: finds the local map's landmarks among the frame's corners, by the pipeline's descriptor. */
record DescriptorSearch(Parts parts) {
    /** The radius of the first search, in radians. */
    private static final double SEARCH = 0.05;

    private static final double REFINE_PIXELS = 4;

    /** The search finds some inliers even after a cut, so it needs so many times the fewest. */
    private static final int BEYOND_CHANCE = 2;

    Optional<Estimate> match(TrackingState state, FlowFrame frame) {
        Features features = frame.cornerFeatures();
        LocalMap map = new LocalMap(
                parts.store(),
                parts.store().window(state.reference(), parts.options().localKeyframes(), 0),
                parts.camera());
        return new MapPoseEstimator(
                        parts.matcher(),
                        parts.solver(),
                        SEARCH / parts.camera().pixelAngle(),
                        REFINE_PIXELS,
                        BEYOND_CHANCE * parts.options().minInliers())
                .locate(map, features, state.predict(frame))
                .map(fix -> new Estimate(
                        fix.cameraFromWindow(),
                        IntStream.range(0, fix.inliers().size())
                                .mapToObj(m -> Observation.ofPoint(
                                        map.window().point(fix.inliers().query(m)),
                                        features,
                                        fix.inliers().candidate(m)))
                                .toList(),
                        List.of(),
                        Estimate.Rung.DESCRIPTORS));
    }
}
