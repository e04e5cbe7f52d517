package dev.loupe.scale;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.Frame;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.ScaleCorrector;
import dev.loupe.api.slam.ScaleEstimate;
import jakarta.inject.Inject;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Song, Chandraker and Guest's scale correction. It finds its own road points, so it works under any tracker. */
@Part(
        name = "ground-plane",
        doc = "Metres from the camera's height above the road, where a fitted plane and the road's homography agree.")
final class GroundPlaneCorrector implements ScaleCorrector {

    record Options(
            @Option(
                    value = "0.05",
                    min = 0.001,
                    max = 1,
                    doc = "The share within which the two heights, and two estimates in a row, must agree.")
            double agreement,

            @Option(
                    value = "0.1",
                    min = 0.001,
                    max = 1,
                    doc = "A deviation over this share is corrected as soon as a second estimate confirms it.")
            double deviation,

            @Option(
                    value = "0.02",
                    min = 0.001,
                    max = 1,
                    doc =
                            "A deviation over this share is corrected when the median of a full pool shows it; 1 is never.")
            double drift,

            @Option(value = "15", min = 3, max = 1000, doc = "The estimates in the pool.")
            int pool,

            @Option(value = "15", min = 6, max = 150, doc = "The fewest road points of an estimate.")
            int minPoints,

            @Option(
                    value = "true",
                    doc =
                            "At the end, replace the corrections' steps by a smooth scale. It needs an optimizer, and gives way to a refiner.")
            boolean smooth) {}

    private final Options options;
    private final MapView map;
    private final Optional<MapStore> store;
    private final Optional<Optimizer> optimizer;
    private final RunContext context;
    private final RoadSurvey survey;
    private final Map<Integer, ScalePoll> pollOfMap = new HashMap<>();
    private int lastVoted;

    @Inject
    GroundPlaneCorrector(
            Options options,
            MapView map,
            Optional<MapStore> store,
            Optional<Optimizer> optimizer,
            CameraModel camera,
            RunContext context) {
        this.store = store;
        this.optimizer = optimizer;
        this.context = context;
        this.options = options;
        this.map = map;
        RoadGauge gauge = new RoadGauge(camera, options.agreement(), options.minPoints(), context.seed());
        survey = new RoadSurvey("ground-plane", gauge, 1, map, context);
    }

    @Override
    public void conclude(Recording recording) {
        if (options.smooth() && survey.hasVotes()) {
            smooth(recording);
        }
        survey.stateScales(recording);
    }

    private void smooth(Recording recording) {
        String unused = "scaleCorrector.smooth has no effect, since ";
        if (recording.isRefined()) {
            // The refinement has also changed the units in which the road was measured.
            context.warn(unused + "the final refinement has evened out the scale");
        } else if (store.isEmpty() || optimizer.isEmpty()) {
            context.warn(unused + "the pipeline has no optimizer");
        } else {
            new FinalScale(store.get(), optimizer.get()).smooth(survey::logVotesAt, recording.firstKeyframe());
        }
    }

    @Override
    public Optional<ScaleEstimate> estimate(Frame frame, FramePose pose) {
        RoadSurvey.Vote vote = survey.offer(frame, pose);
        // A step at a keyframe that the tracker has gone back to would tear the map that was made since.
        if (vote == null || vote.keyframe() < lastVoted) {
            return Optional.empty();
        }
        lastVoted = vote.keyframe();
        ScalePoll poll = pollOfMap.computeIfAbsent(
                map.mapOf(lastVoted),
                first -> new ScalePoll(options, id -> map.worldFromKeyframe(id).scale(), first));
        return poll.add(lastVoted, vote.metresPerUnit()).map(ScaleEstimate.class::cast);
    }
}
