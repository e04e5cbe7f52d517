package dev.loupe.api.slam;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.Frame;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.telemetry.GeoPoint;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * Improves the whole result once, after the last frame or on a saved map. It changes an injected {@link MapStore}, on
 * the frame loop's thread.
 */
public interface Refiner {
    /** What there is besides the map. Implemented by the runtime; it may gain methods. */
    interface Recording {
        /** The frames that have a pose, in order. A saved map has none. */
        List<FramePose> poses();

        /** For each run that went into the saved map, its frames that have a pose. They follow their keyframes. */
        default List<List<FramePose>> savedPoses() {
            return List.of();
        }

        /** The indices of the frames that have none, and whose pictures were kept. */
        List<Integer> lostFrames();

        /** The picture of one of the {@link #lostFrames}. */
        Frame lostFrame(int index);

        /** Empty if no pictures were kept. */
        Optional<Frame> picture(int keyframe);

        /** The camera that took a keyframe; empty if a saved map does not describe it. */
        Optional<CameraModel> camera(int keyframe);

        /** The keyframes before this one come from a saved map. */
        default int firstKeyframe() {
            return 0;
        }

        /**
         * Lets the pipeline's {@link CameraEstimator} have its last word. Call it once the map has its links and is
         * roughly adjusted. If the camera changes, so do the bearings of all keyframes and the injected
         * {@link CameraModel}: adjust everything afterwards.
         *
         * @return the new focal length over the old, or empty if the camera stays
         */
        default OptionalDouble recalibrate() {
            return OptionalDouble.empty();
        }

        /** The place on Earth at which the world frame of a keyframe's map has its origin, if GPS has given it one. */
        default Optional<GeoPoint> origin(int keyframe) {
            return Optional.empty();
        }

        /** Gives a frame a pose, or a better one. */
        void place(FramePose pose);

        /** Reports a loop that was closed, or two maps that were joined. */
        void closed(Loop loop);

        /**
         * Shows progress, and asks whether to go on.
         *
         * @param step what is being done, in a few words for the user
         * @param share how much of that step is done, from 0 to 1
         * @return false once the user has asked to stop: then return soon, and leave the map whole
         */
        boolean proceed(String step, double share);
    }

    /** Moves keyframes and landmarks; frames follow their reference keyframes unless they are placed again. */
    void refine(Recording recording);

    /** What {@code loupe merge} needs; empty if this refiner cannot merge saved maps. */
    default Optional<MapMerger> merger(Recording recording) {
        return Optional.empty();
    }
}
