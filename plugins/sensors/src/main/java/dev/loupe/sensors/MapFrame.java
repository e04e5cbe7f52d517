package dev.loupe.sensors;

import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.ScaleCorrector;
import dev.loupe.api.telemetry.MetricScale;
import dev.loupe.api.telemetry.ScaleComparison;
import dev.loupe.api.telemetry.ScaleComparison.Claim;
import dev.loupe.api.verdict.Reason;
import dev.loupe.toolkit.loop.ScaleDrift;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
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

    ScaleDrift drift() {
        return new ScaleDrift(store, map);
    }

    /**
     * Compares a measurement with the scale that the map has, and reports a disagreement.
     *
     * @param mayStand false if the map's scale stands in any case
     * @return the sigma to state for the measurement, or empty if it gives way
     */
    OptionalDouble weigh(Claim measured, boolean mayStand) {
        if (!store.isMetric(map)) {
            return OptionalDouble.of(measured.sigma());
        }
        MetricScale known = scale().orElse(MetricScale.of("scale corrector", Double.NaN));
        String owner = map < recording.firstKeyframe() ? "the saved map's " : "the ";
        Claim held = new Claim(known.source(), owner + known.source(), 1, known.sigma());
        ScaleComparison both = mayStand ? ScaleComparison.of(held, measured) : ScaleComparison.keeping(held, measured);
        both.reason(store, map).ifPresent(context::doubt);
        if (both.standing().equals(measured)) {
            return OptionalDouble.of(both.sigma());
        }
        if (!both.agrees()) {
            credit(known.source(), both.sigma());
        }
        return OptionalDouble.empty();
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

    /** Gives the map a measured scale, unless the one that it has stands. */
    boolean resize(Claim measured) {
        OptionalDouble sigma = weigh(measured, !hasSavedMetres());
        if (sigma.isEmpty()) {
            context.warn(measured.name() + " only checks the scale of " + name() + ", which "
                    + (hasSavedMetres()
                            ? "was saved in metres already"
                            : "comes from " + scale().orElseThrow().source()));
            return false;
        }
        moveTo(Similarity.IDENTITY.withScale(measured.metresPerUnit()));
        credit(measured.source(), sigma.getAsDouble());
        return true;
    }

    /** Names the map in a warning, if there are several. */
    String name() {
        boolean alone = store.members(map).length == store.keyframeCount();
        return alone
                ? "the map"
                : "the map that begins at frame " + store.keyframe(map).frame();
    }

    /** Warns that a sensor tells too little to give a scale, unless the map needs none. */
    void lack(String reason) {
        if (!hasSavedMetres()) {
            context.warn(unmeasured(reason));
        }
    }

    /** Reports a sensor that contradicts the map, and is not used. */
    void refuse(String code, String finding, String advice) {
        context.doubt(refusal(code, finding, advice));
    }

    Reason refusal(String code, String finding, String advice) {
        return Reason.doubtful(code, unmeasured(finding) + ". " + advice);
    }

    String unmeasured(String reason) {
        return reason + ", so " + name()
                + (store.isMetric(map) ? " keeps the scale that it had" : " stays at an arbitrary scale");
    }
}
