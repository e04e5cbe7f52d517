package dev.loupe.rittums;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Detector;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Matcher;
import dev.loupe.api.input.Frame;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.math.Pose;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.Needs;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.plugin.Trace;
import dev.loupe.api.pose.PoseSolver;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.LoopDetector;
import dev.loupe.api.slam.Tracker;
import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Algorithm 1 of the thesis: links each frame to the last keyframe by descriptors alone, with no help from the map. */
@Part(
        name = "rittums",
        doc =
                "Matches each frame to the last keyframe with no map prior; a link is a relative pose, a pure rotation, or lost.")
final class RittumsTracker implements Tracker {
    private final RittumsOptions options;
    private final Trace trace;
    private final MapStore store;
    private final Optional<LoopDetector> places;
    private final Function<Frame, Features> extractor;
    private final Relation.Linker linker;
    private final Function<FrameOctaves, KeyframeChain> startMap;
    private @Nullable KeyframeChain chain;
    private @Nullable FrameOctaves lastLost;
    private int framesLost;
    private int mostFeatures;

    @Inject
    RittumsTracker(
            RittumsOptions options,
            Detector detector,
            Descriptor descriptor,
            Matcher matcher,
            @Needs(Capability.POSE_FROM_BEARINGS) PoseSolver solver,
            Optional<LoopDetector> places,
            MapStore store,
            CameraModel camera,
            RunContext context) {
        trace = context.trace();
        this.places = options.loopsWhenLost() ? places : Optional.empty();
        this.options = options;
        this.store = store;
        extractor = frame -> Features.extract(frame, detector, descriptor, camera);
        linker = new Relation.Linker(matcher, solver, options.inlierShare());
        startMap = first -> new KeyframeChain(first, linker, store, camera, options);
    }

    @Override
    public Step prepare(Frame frame) {
        Octaves octaves = Octaves.of(extractor.apply(frame), options.selfSimilarity());
        return () -> track(new FrameOctaves(frame, octaves.undistortedFor(store)));
    }

    private List<FramePose> track(FrameOctaves view) {
        mostFeatures = Math.max(mostFeatures, view.features().size());
        if (view.features().size() < fewestFeatures()) {
            framesLost++;
            return List.of();
        }
        Optional<List<FramePose>> poses =
                chain == null ? startNewMap(view) : follow(chain, view).or(() -> startNewMap(view));
        framesLost = poses.isPresent() ? 0 : framesLost + 1;
        lastLost = poses.isPresent() ? null : view;
        return poses.orElse(List.of());
    }

    private Optional<List<FramePose>> follow(KeyframeChain map, FrameOctaves view) {
        trace.note("search", "matching with the last keyframe");
        Relation link = linker.link(map.keyframeView(), view).orElse(null);
        List<Relation> recent = map.recent();
        if (link == null) {
            return linkToEarlierFrame(map, view, recent, other -> true).or(() -> linkToRecognisedPlace(map, view));
        }
        int retries = link.isRotation() && options.retryRotation() ? Math.min(1, recent.size()) : 0;
        return linkToEarlierFrame(map, view, recent.subList(0, retries), other -> !other.isRotation())
                .or(() -> Optional.of(map.add(link)));
    }

    private Optional<List<FramePose>> linkToRecognisedPlace(KeyframeChain map, FrameOctaves view) {
        trace.note("search", "a recognised place");
        return places.stream()
                .flatMap(detector -> detector.recognise(view.frame(), view.features()).stream())
                .flatMap(place -> map.resumeAt(place.keyframe(), view).stream())
                .findFirst();
    }

    /** The frame that matches becomes a keyframe, so that both links are in the map. */
    private Optional<List<FramePose>> linkToEarlierFrame(
            KeyframeChain map, FrameOctaves view, List<Relation> frames, Predicate<Relation> wanted) {
        for (Relation earlier : frames) {
            Optional<Relation> link =
                    linker.link(earlier.later().octaves(), view).filter(wanted);
            if (link.isPresent()) {
                trace.note("search", "matching with an earlier frame");
                List<FramePose> poses = new ArrayList<>(map.promote(earlier));
                poses.addAll(map.add(link.get()));
                return Optional.of(poses);
            }
        }
        return Optional.empty();
    }

    private Optional<List<FramePose>> startNewMap(FrameOctaves view) {
        FrameOctaves first = lastLost;
        if (first == null || (chain != null && framesLost <= options.patience())) {
            return Optional.empty();
        }
        return linker.link(first.octaves(), view).map(link -> {
            trace.note("search", "two views, for a new map");
            KeyframeChain map = startMap.apply(first);
            chain = map;
            int origin = map.keyframe();
            List<FramePose> poses = new ArrayList<>(map.add(link));
            boolean turned = poses.stream().allMatch(FramePose::rotationOnly);
            FramePose start = link.poseOn(origin, Pose.IDENTITY, turned);
            poses.add(0, start.withFrame(first.frame().index()));
            return poses;
        });
    }

    private double fewestFeatures() {
        return options.inlierShare() * Relation.USUAL_MATCHES;
    }

    @Override
    public String whyNoMap() {
        return mostFeatures < fewestFeatures()
                ? "the frames have too little texture: " + mostFeatures + " features at most"
                : "no two frames in a row have enough in common";
    }
}
