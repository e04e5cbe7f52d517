package dev.loupe.sensors;

import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.ScaleCorrector;
import dev.loupe.api.telemetry.MetricScale;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** One map's world frame and unit, which a corrector may change. {@code map} is its oldest keyframe. */
record MapFrame(MapStore store, RunContext context, ScaleCorrector.Recording recording, int map) {
    /** As the map stands now. */
    CameraPath path() {
        List<FramePose> frames = recording.poses().stream()
                .filter(pose -> store.mapOf(pose.keyframe()) == map)
                .toList();
        List<Pose> poses =
                frames.stream().map(frame -> frame.worldFromCamera(store)).toList();
        return new CameraPath(
                frames, poses, frames.stream().mapToDouble(recording::timeOf).toArray());
    }

    /** New frames take their metres from a saved map that has them. */
    boolean hasSavedMetres() {
        return map < recording.firstKeyframe() && store.isMetric(map);
    }

    IntStream landmarksOf(int keyframe) {
        return IntStream.range(0, store.keyframe(keyframe).features().size())
                .map(feature -> store.landmarkAt(keyframe, feature))
                .filter(landmark -> landmark != MapView.NONE);
    }

    Optional<MetricScale> scale() {
        return recording.scaleOf(map);
    }

    /** Whether the map has a scale already that is more certain than this. */
    boolean hasScaleWithin(double sigma) {
        return scale().filter(known -> known.sigma() < sigma).isPresent();
    }

    /** Names a new source of the scale, and keeps what else has been stated. */
    void credit(String source, double sigma) {
        recording.state(map, scale().orElse(MetricScale.of(source, sigma)).withSource(source, sigma));
    }

    /** Adds to the scale that has been stated. */
    void state(UnaryOperator<MetricScale> change) {
        recording.state(map, change.apply(scale().orElseThrow()));
    }

    /** Moves the whole map into a frame whose unit is the metre. */
    void moveTo(Similarity metricFromWorld) {
        store.transform(map, metricFromWorld);
        store.markMetric(map);
    }

    /** Gives the map a measured scale. If it has a more certain one, warns of that {@code measurement} instead. */
    boolean resize(double logFactor, double sigma, String source, String measurement) {
        if (hasScaleWithin(sigma)) {
            refuse(measurement + " is less certain than "
                    + scale().orElseThrow().source());
            return false;
        }
        moveTo(Similarity.IDENTITY.withScale(Math.exp(logFactor)));
        credit(source, sigma);
        return true;
    }

    /** Names the map in a warning, if there are several. */
    String name() {
        boolean alone = store.members(map).length == store.keyframeCount();
        return alone
                ? "the map"
                : "the map that begins at frame " + store.keyframe(map).frame();
    }

    /** Warns that a sensor has given no scale. */
    void refuse(String reason) {
        context.warn(unmeasured(reason));
    }

    String unmeasured(String reason) {
        return reason + ", so " + name()
                + (store.isMetric(map) ? " keeps the scale that it had" : " stays at an arbitrary scale");
    }
}
