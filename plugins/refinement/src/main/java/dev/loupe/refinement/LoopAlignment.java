package dev.loupe.refinement;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.input.Frame;
import dev.loupe.api.map.Link;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.track.PointTracker;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Measures a loop again if it rests on a small patch, such as a poster on a bare floor. Matches that are good to a
 * pixel then leave the angle between the two visits open by degrees. So the earlier pictures are warped to the later
 * views, and their landmarks are found there by optical flow, all over the image and to a fraction of a pixel.
 */
record LoopAlignment(RefinementContext context, PointTracker tracker) {
    /** The keyframes within this number of tracked links of a loop's end belong to that visit. */
    private static final int MAX_LINKS_FROM_END = 4;

    /** How many earlier keyframes are aligned with each later one. */
    private static final int MAX_PARTNERS = 2;

    private static final int WINDOW_PIXELS = 13;

    /** A landmark that is found further from its projection is something else. */
    private static final double MAX_SHIFT_PIXELS = 5;

    /** Says whether the map has gained observations, and should be adjusted. */
    boolean run() {
        MapStore store = context.store();
        TrackingTree tree = new TrackingTree(store);
        List<Link> loops = IntStream.range(0, store.keyframeCount())
                .boxed()
                .flatMap(id -> store.links(id).stream().filter(link -> link.b() == id))
                .filter(link -> link.kind() == Link.Kind.LOOP && restsOnSmallPatch(link, tree))
                .toList();
        if (loops.isEmpty()) {
            return false;
        }
        int before = featureCount();
        Overlaps overlaps = new Overlaps(context);
        context.forEach("aligning loops", loops.size(), n -> align(loops.get(n), tree, overlaps));
        return featureCount() > before;
    }

    private int featureCount() {
        MapView map = context.store();
        return IntStream.range(0, map.keyframeCount())
                .map(id -> map.keyframe(id).features().size())
                .sum();
    }

    private boolean restsOnSmallPatch(Link loop, TrackingTree tree) {
        MapView map = context.store();
        Similarity keyframeFromWorld = map.worldFromKeyframe(loop.b()).inverse();
        List<Vec3> shared = Arrays.stream(Landmarks.featuresOf(map, loop.b()))
                .map(feature -> map.landmarkAt(loop.b(), feature))
                .filter(landmark -> IntStream.range(0, map.observationCount(landmark))
                        .anyMatch(n -> tree.areWithin(map.observer(landmark, n), loop.a(), MAX_LINKS_FROM_END)))
                .mapToObj(landmark -> keyframeFromWorld.apply(map.pointInWorld(landmark)))
                .toList();
        return Landmarks.areSmallPatch(shared);
    }

    private void align(Link loop, TrackingTree tree, Overlaps overlaps) {
        int laterEnd = Math.max(loop.a(), loop.b());
        int earlierEnd = Math.min(loop.a(), loop.b());
        for (int id = 0; id < context.store().keyframeCount(); id++) {
            int keyframe = id;
            if (tree.areWithin(keyframe, laterEnd, MAX_LINKS_FROM_END)) {
                overlaps.before(keyframe, Overlaps.Likeness.LOOSE).stream()
                        .map(Overlaps.Overlap::keyframe)
                        .filter(other -> tree.areWithin(other, earlierEnd, MAX_LINKS_FROM_END)
                                && !tree.areWithin(other, laterEnd, MAX_LINKS_FROM_END))
                        .limit(MAX_PARTNERS)
                        .forEach(earlier -> align(earlier, keyframe));
            }
        }
    }

    /** Gives a keyframe a new feature for each of an earlier one's landmarks that the flow finds in it. */
    private void align(int earlier, int keyframe) {
        MapStore store = context.store();
        Frame then = context.picture(earlier).orElse(null);
        Frame now = context.picture(keyframe).orElse(null);
        RectifiedView view = RectifiedView.of(
                        context,
                        earlier,
                        keyframe,
                        store.worldFromKeyframe(keyframe).inverse())
                .orElse(null);
        if (then == null || now == null || view == null) {
            return;
        }
        Keypoints corners = store.keyframe(earlier).features().keypoints();
        float[] starts = new float[2 * view.seen().length];
        float[] predicted = new float[starts.length];
        double[] pixel = new double[2];
        for (int n = 0; n < view.seen().length; n++) {
            Vec3 ray = view.earlierCamera().unproject(corners.x(view.seen()[n]), corners.y(view.seen()[n]));
            boolean shown = view.project(view.earlierFromView().inverse().apply(ray), pixel);
            starts[2 * n] = shown ? (float) pixel[0] : 0;
            starts[2 * n + 1] = shown ? (float) pixel[1] : 0;
            view.camera().project(view.points().get(n), pixel);
            predicted[2 * n] = (float) pixel[0];
            predicted[2 * n + 1] = (float) pixel[1];
        }
        float[] ends = tracker.track(
                tracker.prepare(view.warp(then.image())),
                tracker.prepare(now.image()),
                starts,
                predicted,
                WINDOW_PIXELS);
        Keypoints.Builder places = Keypoints.builder();
        List<Integer> landmarks = new ArrayList<>();
        for (int n = 0; n < view.seen().length; n++) {
            float x = ends[2 * n];
            float y = ends[2 * n + 1];
            if (Math.hypot(x - predicted[2 * n], y - predicted[2 * n + 1]) < MAX_SHIFT_PIXELS
                    && isInside(starts[2 * n], starts[2 * n + 1], view.camera())
                    && isInside(x, y, view.camera())) {
                places.add(x, y, 1, 0);
                landmarks.add(store.landmarkAt(earlier, view.seen()[n]));
            }
        }
        if (landmarks.size() >= context.options().minInliers()) {
            observe(keyframe, now, places.build(), landmarks);
        }
    }

    /** Whether the flow's window round a pixel lies in the image, and has bearings. */
    private static boolean isInside(double x, double y, CameraModel camera) {
        double margin = WINDOW_PIXELS / 2.0;
        return Math.min(x, camera.width() - 1 - x) > margin
                && Math.min(y, camera.height() - 1 - y) > margin
                && camera.pixelAngle(x, y) > 0;
    }

    /** The new observations replace those that matching has made. */
    private void observe(int keyframe, Frame picture, Keypoints places, List<Integer> landmarks) {
        MapStore store = context.store();
        int first = store.keyframe(keyframe).features().size();
        Features features =
                Features.of(places, context.descriptor().describeIn(picture, places), context.camera(keyframe));
        if (store.addFeatures(keyframe, features.bent(store.cameraOf(keyframe).bend()))) {
            for (int n = 0; n < landmarks.size(); n++) {
                store.forget(landmarks.get(n), keyframe);
                store.observe(landmarks.get(n), keyframe, first + n);
            }
        }
    }
}
