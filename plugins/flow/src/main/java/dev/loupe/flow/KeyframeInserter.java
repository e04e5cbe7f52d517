package dev.loupe.flow;

import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.Mapper;
import dev.loupe.api.track.Relocalizer;
import dev.loupe.toolkit.tracking.KeyframeSchedule;
import dev.loupe.toolkit.tracking.MotionModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Turns a posed frame into a keyframe: its tracks become landmarks, and new corners become tracks. */
record KeyframeInserter(Parts parts, KeyframeSchedule schedule, Optional<Mapper> mapper) {
    /** A corner within so many pixels of a track is that track. */
    private static final double SAME_CORNER = 3;

    /** A point with no parallax at all is put at so many times the scene's range. */
    private static final double FARTHEST = 1e3;

    TrackingState startMap(FlowFrame frame) {
        int keyframe = parts.store().startMap(frame.frame(), frame.cornerFeatures());
        TrackingState state = new TrackingState(
                frame,
                new FramePose(
                        frame.index(), keyframe, Pose.IDENTITY, frame.corners().size(), true),
                parts);
        beginAt(state, frame, PixelArray.of(frame.frame().image()), keyframe, Estimate.Rung.FLOW);
        return state;
    }

    /** Goes on from where the relocaliser has found a frame. */
    TrackingState resumeAt(FlowFrame frame, Relocalizer.Location location) {
        MapStore store = parts.store();
        FramePose found = location.pose();
        int keyframe =
                store.addKeyframe(frame.frame(), frame.cornerFeatures(), found.keyframe(), found.keyframeFromCamera());
        IntStream.range(0, location.landmarks().length)
                .forEach(i -> store.observe(location.landmarks()[i], keyframe, location.features()[i]));
        TrackingState state =
                new TrackingState(frame, new FramePose(frame.index(), keyframe, Pose.IDENTITY, found.inliers()), parts);
        Ranges ranges = new Ranges(store, keyframe);
        state.inverseRange = Ranges.typical(Arrays.stream(location.features())
                .filter(feature -> store.landmarkAt(keyframe, feature) != MapView.NONE)
                .mapToDouble(ranges::inverseRange)
                .toArray());
        state.begun = true;
        beginAt(state, frame, PixelArray.of(frame.frame().image()), keyframe, Estimate.Rung.FLOW);
        return state;
    }

    /** Makes the last posed frame a keyframe, with its landmarks adjusted: it is the nearest view for finding the next frame. */
    void keepLastFrame(TrackingState state) {
        FlowFrame last = state.previous;
        MotionModel motion = state.motion;
        if (parts.store().keyframe(state.reference()).frame() != last.index()) {
            int keyframe = add(
                    state,
                    last,
                    motion.last().keyframeFromCamera(),
                    state.tracks.stream().map(track -> track.last).toList());
            beginAt(state, last, PixelArray.of(last.frame().image()), keyframe, Estimate.Rung.FLOW);
            state.motion = new MotionModel(
                    new FramePose(
                            last.index(), keyframe, Pose.IDENTITY, motion.last().inliers(), !state.hasDepth()),
                    motion.time(),
                    motion.step(),
                    motion.stepSeconds());
        }
        mapper.ifPresent(Mapper::settle);
        state.refresh(parts.store());
    }

    /** Adds a frame whose estimate has been adopted, and moves the state on to it. */
    FramePose insert(TrackingState state, FlowFrame frame, Estimate rough) {
        PixelArray grey = PixelArray.of(frame.frame().image());
        Estimate estimate = state.hasDepth() ? sharpen(state, frame, grey, rough) : rough;
        Pose keyframeFromCamera = estimate.cameraFromKeyframe().inverse();
        int keyframe = add(state, frame, keyframeFromCamera, estimate.followed());
        beginAt(state, frame, grey, keyframe, estimate.rung());
        FramePose pose = new FramePose(
                frame.index(), keyframe, Pose.IDENTITY, estimate.inliers().size(), !state.hasDepth());
        state.motion =
                state.motion.advance(keyframeFromCamera, pose, frame.frame().time());
        return pose;
    }

    private Estimate sharpen(TrackingState state, FlowFrame frame, PixelArray grey, Estimate flowed) {
        List<Observation> aligned = new PatchAlignment(
                        frame,
                        grey,
                        parts.lens(),
                        parts.store().keyframe(state.reference()).features(),
                        flowed.cameraFromKeyframe())
                .apply(flowed.inliers(), flowed.rung() == Estimate.Rung.WIDE_BASELINE);
        Estimate sharp = new PoseEstimation(parts).refine(flowed, aligned);
        if (sharp.inliers().size() < parts.options().minInliers()) {
            return flowed;
        }
        PoseEstimation.adopt(sharp);
        return sharp;
    }

    /** With no depth yet, no landmark is made. */
    private int add(TrackingState state, FlowFrame frame, Pose keyframeFromCamera, List<Observation> followed) {
        MapStore store = parts.store();
        int reference = state.reference();
        // Features leaves out places at the very edge of a lens, which would upset the numbering.
        List<Observation> observations = followed.stream()
                .filter(seen -> parts.camera().pixelAngle((float) seen.x(), (float) seen.y()) > 0)
                .toList();
        int keyframe =
                store.addKeyframe(frame.frame(), describe(state, frame, observations), reference, keyframeFromCamera);
        Pose cameraFromKeyframe = keyframeFromCamera.inverse();
        state.tracks = new ArrayList<>();
        for (Observation seen : observations) {
            Track track = seen.track();
            int landmark = store.landmarkAt(reference, track.feature);
            if (landmark == MapView.NONE && state.hasDepth()) {
                landmark = store.addLandmark(
                        reference,
                        track.feature,
                        track.origin.times(1 / Math.max(track.likelyInverseRange, state.inverseRange / FARTHEST)));
            }
            track.feature = state.tracks.size();
            track.mapped = landmark != MapView.NONE && store.observe(landmark, keyframe, track.feature);
            track.likelyInverseRange /=
                    track.rayIn(cameraFromKeyframe, track.likelyInverseRange).norm();
            state.tracks.add(track);
        }
        return keyframe;
    }

    /** First the observations, in their order, then the other corners. Each has the size and direction of its corner. */
    private Features describe(TrackingState state, FlowFrame frame, List<Observation> observations) {
        Keypoints corners = frame.corners();
        Spacing detected = new Spacing(frame.width(), frame.height(), SAME_CORNER);
        IntStream.range(0, corners.size()).forEach(i -> detected.add(corners.x(i), corners.y(i)));
        Keypoints.Builder all = Keypoints.builder();
        Spacing tracked = new Spacing(frame.width(), frame.height(), SAME_CORNER);
        Keypoints before = parts.store().keyframe(state.reference()).features().keypoints();
        for (Observation seen : observations) {
            int corner = detected.near(seen.x(), seen.y());
            int feature = seen.track().feature;
            all.addBlob(
                    seen.x(),
                    seen.y(),
                    1,
                    0,
                    corner < 0 ? before.diameter(feature) : corners.diameter(corner),
                    corner < 0 ? before.angle(feature) : corners.angle(corner));
            tracked.add(seen.x(), seen.y());
        }
        for (int i = 0; i < corners.size(); i++) {
            if (tracked.isFree(corners.x(i), corners.y(i))) {
                all.addBlob(
                        corners.x(i),
                        corners.y(i),
                        corners.scale(i),
                        corners.response(i),
                        corners.diameter(i),
                        corners.angle(i));
            }
        }
        return frame.describe(all.build()).bent(parts.store().lensBend());
    }

    private void beginAt(TrackingState state, FlowFrame frame, PixelArray grey, int keyframe, Estimate.Rung rung) {
        MapStore store = parts.store();
        state.recent.add(keyframe, frame);
        if (state.hasDepth()) {
            new LocalMapSearch(store, parts.matcher(), parts.solver(), parts.camera(), parts.options())
                    .searchAgain(keyframe, state.inverseRange);
            if (rung == Estimate.Rung.WIDE_BASELINE) {
                state.recent.triangulated(keyframe, state.inverseRange);
            }
        }
        state.tracks = new TrackSeeder(store, parts.options().tracks())
                .replenish(frame, grey, keyframe, state.tracks, state.inverseRange);
        state.tracksAtKeyframe = state.tracks.size();
        state.waiting.clear();
        schedule.restart();
    }
}
