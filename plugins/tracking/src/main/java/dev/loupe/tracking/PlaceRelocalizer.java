package dev.loupe.tracking;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Gate;
import dev.loupe.api.feature.Matcher;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.input.Frame;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.Needs;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.plugin.Shared;
import dev.loupe.api.pose.PoseSolver;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.LoopCandidate;
import dev.loupe.api.slam.LoopDetector;
import dev.loupe.api.track.Relocalizer;
import dev.loupe.toolkit.tracking.LocalMap;
import dev.loupe.toolkit.tracking.MapPoseEstimator;
import jakarta.inject.Inject;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

@Part(
        name = "place",
        doc =
                "Asks the loop detector for like places, poses the frame against their landmarks, and checks that what should be visible is.")
final class PlaceRelocalizer implements Relocalizer {
    private static final double SEARCH_RADIUS_RADIANS = 0.03;
    private static final double REFINE_RADIUS_PIXELS = 3;

    record Options(
            @Shared
            @Option(value = "p3p", doc = "Poses a frame against the map's landmarks.")
            @Needs(Capability.POSE_FROM_POINTS)
            PoseSolver solver,

            @Option(value = "8", min = 1, max = 200, doc = "How many keyframes' landmarks are sought.")
            int localKeyframes,

            @Option(
                    value = "false",
                    doc =
                            "Where the landmarks' descriptors find no pose, also match the place's keyframe and the frame as two whole images. It is meant for a learned matcher.")
            boolean matchImages) {}

    private final Options options;
    private final MapView map;
    private final Matcher matcher;
    private final Optional<LoopDetector> places;
    private final CameraModel camera;

    @Inject
    PlaceRelocalizer(Options options, MapView map, Matcher matcher, Optional<LoopDetector> places, CameraModel camera) {
        this.options = options;
        this.map = map;
        this.matcher = matcher;
        this.places = places;
        this.camera = camera;
    }

    @Override
    public Optional<Location> relocalize(Frame frame, Features features, List<Integer> hints, int minInliers) {
        Set<Integer> tried = new HashSet<>();
        Optional<Location> found = Optional.empty();
        for (int hint : hints) {
            if (found.isEmpty() && tried.add(hint)) {
                found = tryPlace(hint, frame, features, hints, minInliers);
            }
        }
        if (found.isEmpty() && places.isPresent()) {
            for (LoopCandidate place : places.get().recognise(frame, features)) {
                if (found.isEmpty() && tried.add(place.keyframe())) {
                    found = tryPlace(place.keyframe(), frame, features, hints, minInliers);
                }
            }
        }
        return found;
    }

    private Optional<Location> tryPlace(
            int place, Frame frame, Features features, List<Integer> hints, int minInliers) {
        double radius = SEARCH_RADIUS_RADIANS / camera.pixelAngle();
        MapPoseEstimator estimator =
                new MapPoseEstimator(matcher, options.solver(), radius, REFINE_RADIUS_PIXELS, minInliers / 2);
        LocalMap atPlace = around(place);
        Optional<LocalMap.Localization> first = estimator
                .locate(atPlace, features, Pose.IDENTITY)
                .or(() -> byWholeImage(atPlace, features, minInliers / 2));
        if (first.isEmpty()) {
            return Optional.empty();
        }
        // The landmarks round the keyframe that is truly nearest give a better pose.
        FramePose rough = atPlace.poseOnNearest(frame.index(), first.get());
        LocalMap local = around(rough.keyframe());
        return estimator
                .locate(local, features, rough.keyframeFromCamera().inverse())
                .filter(found -> found.inliers().size() >= minInliers)
                .or(() -> byWholeImage(local, features, minInliers))
                .filter(found -> local.passesVisibilityCheck(found, features, !hints.contains(rough.keyframe())))
                .map(found -> new Location(
                        local.poseOnNearest(frame.index(), found), local.landmarksOf(found), found.features()));
    }

    private Optional<LocalMap.Localization> byWholeImage(LocalMap local, Features features, int minInliers) {
        if (!options.matchImages()) {
            return Optional.empty();
        }
        int keyframe = local.window().keyframe(0);
        Features known = map.keyframe(keyframe).features();
        // A learned matcher takes a limited number of features, and those with no landmark are of no use here.
        int[] mapped = IntStream.range(0, known.size())
                .filter(i -> map.landmarkAt(keyframe, i) != MapView.NONE)
                .toArray();
        Matches matches =
                matcher.matchImages(known.select(mapped), features, Gate.none()).withQueries(n -> mapped[n]);
        return local.locate(local.ofLandmarks(map, matches), features, Optional.empty(), options.solver(), minInliers);
    }

    private LocalMap around(int keyframe) {
        return new LocalMap(map, map.window(keyframe, options.localKeyframes(), 0), camera);
    }
}
