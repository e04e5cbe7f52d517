package dev.loupe.api.slam;

import dev.loupe.api.input.Frame;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.telemetry.KnownDistance;
import dev.loupe.api.telemetry.MetricScale;
import java.util.List;
import java.util.Optional;

/**
 * Tells how long the map's unit is. During the run it reads recent frames and an injected {@link MapView}, and the
 * runtime applies what it returns. At the end it may change the whole map itself. Runs on the frame loop's thread.
 */
public interface ScaleCorrector {
    /** What there is besides the map, once a run is over. Implemented by the runtime; it may gain methods. */
    interface Recording {
        /** The frames that have a pose, in order. A saved map has none. */
        List<FramePose> poses();

        /** In seconds, on the clock of {@link RunContext#telemetry}. */
        double timeOf(FramePose pose);

        /** The keyframes before this one come from a saved map. */
        int firstKeyframe();

        /** Those that the user has given. */
        List<KnownDistance> distances();

        /** What has been stated of a keyframe's map, by an earlier corrector or in a saved map. */
        Optional<MetricScale> scaleOf(int keyframe);

        /** States how a keyframe's map, which the store must call metric, came by its metres. */
        void state(int keyframe, MetricScale scale);

        /** Whether a final refinement has adjusted the map, which changes the units of its keyframes. */
        default boolean isRefined() {
            return false;
        }

        /** The standard deviation of the focal length that the map was made with, as a share; 0 for a given one. */
        default double focalSigma() {
            return 0;
        }

        /** As {@link Refiner.Recording#proceed}. */
        boolean proceed(String step, double share);
    }

    /**
     * Called after the mapper for every frame that has a pose, in order. The first estimate for a map makes it metric.
     *
     * @return a correction, or empty while there is no evidence or no need for one
     */
    Optional<ScaleEstimate> estimate(Frame frame, FramePose pose);

    /**
     * Called once, after the final refinement. It may change an injected {@link MapStore}, and should state the scale
     * of each map that it has made metric.
     */
    default void conclude(Recording recording) {}
}
