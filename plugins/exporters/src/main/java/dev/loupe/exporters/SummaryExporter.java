package dev.loupe.exporters;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.loupe.api.camera.CameraCorrection;
import dev.loupe.api.camera.CameraEstimate;
import dev.loupe.api.feature.Features;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.output.CameraReport;
import dev.loupe.api.output.Exporter;
import dev.loupe.api.output.FrameResult;
import dev.loupe.api.output.FrameStatus;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.output.TrackingBreak;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.slam.Loop;
import dev.loupe.api.telemetry.MetricScale;
import dev.loupe.api.verdict.Reason;
import dev.loupe.api.verdict.Verdict;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.TreeMap;
import java.util.stream.DoubleStream;

@Part(
        name = "summary",
        doc =
                "summary.json: the verdict, totals, loops, breaks, calls and time by part and stage, warnings and the software.",
        offers = Capability.EVERY_RUN)
final class SummaryExporter implements Exporter {
    static final ObjectMapper JSON = new ObjectMapper();

    @Override
    public void export(RunResult result, OutputFolder folder) throws IOException {
        MapView map = result.map();
        long dropped = result.frames().stream()
                .filter(frame -> frame.status() == FrameStatus.DROPPED)
                .count();
        ObjectNode json = JSON.createObjectNode();
        result.verdict().ifPresent(verdict -> describe(verdict, json.putObject("verdict")));
        json.put("complete", result.isComplete())
                .put("largestMap", result.largestMapFrames())
                .put("frames", result.frames().size())
                .put("tracked", result.trackedCount())
                .put("dropped", dropped)
                .put("keyframes", map.keyframeCount())
                .put("landmarks", map.landmarks().length)
                .put("maps", result.maps().size())
                .put("metric", result.isMetric())
                .put("lensBend", rounded(map.lensBend().coefficient()));
        double error = medianReprojectionError(map);
        if (Double.isFinite(error)) {
            json.put("reprojectionError", Math.round(error * 1000) / 1000.0);
        }
        result.calibration().ifPresent(camera -> describe(camera, json.putObject("calibration")));
        describeShutter(result, json);
        result.scale(1).ifPresent(scale -> describe(scale, json));
        for (RecordingFile own : RecordingFile.allOf(result)) {
            ObjectNode entry = json.withArray("recordings").addObject();
            entry.put("recording", own.recording()).put("name", own.name()).put("map", own.map());
            entry.put("frames", own.frames().size()).put("trajectory", own.file());
        }
        ArrayNode loops = json.putArray("loops");
        for (Loop loop : result.loops()) {
            loops.addObject()
                    .put("frame", map.keyframe(loop.keyframe()).frame())
                    .put("matchedFrame", map.keyframe(loop.matchedKeyframe()).frame());
        }
        ArrayNode breaks = json.putArray("breaks");
        for (TrackingBreak gap : result.breaks()) {
            breaks.addObject()
                    .put("frame", gap.frame())
                    .put("cause", gap.cause().phrase());
        }
        ObjectNode parts = json.putObject("parts");
        result.parts()
                .forEach((slot, use) -> parts.putObject(slot)
                        .put("type", use.type())
                        .put("calls", use.calls())
                        .put("seconds", Math.round(result.partSeconds().getOrDefault(slot, 0.0) * 1000) / 1000.0));
        ObjectNode stages = json.putObject("stageSeconds");
        result.stageSeconds().forEach((stage, seconds) -> stages.put(stage, Math.round(seconds * 1000) / 1000.0));
        result.warnings().forEach(json.putArray("warnings")::add);
        result.software().ifPresent(software -> json.set("software", JSON.valueToTree(software)));
        folder.writeText("summary.json", out -> out.write(json.toPrettyString() + "\n"));
    }

    static void describe(Verdict verdict, ObjectNode json) {
        ArrayNode reasons = json.put("grade", verdict.grade().key()).putArray("reasons");
        for (Reason reason : verdict.reasons()) {
            ObjectNode entry = reasons.addObject().put("code", reason.code());
            entry.put("grade", reason.grade().key()).put("message", reason.message());
            reason.frames()
                    .ifPresent(frames ->
                            entry.putArray("frames").add(frames.first()).add(frames.last()));
            reason.recording().ifPresent(index -> entry.put("recording", index + 1));
        }
    }

    private static void describe(CameraReport camera, ObjectNode json) {
        CameraEstimate estimate = camera.estimate();
        json.put("source", estimate.source().name().toLowerCase(Locale.ROOT))
                .put("fov", Math.round(camera.fieldOfView() * 1e3) / 1e3)
                .put("focalSigma", rounded(estimate.focalSigma()));
        json.set("camera", jsonOf(estimate.calibration()));
        ArrayNode stretches = json.putArray("stretches");
        for (CameraEstimate.Stretch stretch : estimate.stretches()) {
            ObjectNode entry =
                    stretches.addObject().put("first", stretch.first()).put("last", stretch.last());
            entry.put("device", stretch.device()).set("camera", jsonOf(stretch.calibration()));
        }
    }

    /** Of the newest camera. A readout time is found in frames, so its seconds are as good as the frames' times. */
    private static void describeShutter(RunResult result, ObjectNode json) {
        int keyframes = result.map().keyframeCount();
        CameraCorrection shutter = keyframes == 0
                ? CameraCorrection.NONE
                : result.map().cameraOf(keyframes - 1).correction();
        List<FrameResult> frames = result.frames();
        if (shutter.hasReadout() && frames.size() > 1) {
            double interval = Quantiles.median(
                    frames.size() - 1,
                    i -> frames.get(i + 1).time() - frames.get(i).time());
            json.putObject("readoutSeconds")
                    .put("down", rounded(interval * shutter.readoutDown()))
                    .put("across", rounded(interval * shutter.readoutAcross()));
        }
    }

    private static void describe(MetricScale scale, ObjectNode json) {
        json.putObject("scale")
                .put("source", scale.source())
                .put("sigma", Double.isNaN(scale.sigma()) ? null : rounded(scale.sigma()))
                .put("level", scale.isLevel());
        scale.origin()
                .ifPresent(origin -> json.putObject("origin")
                        .put("latitude", origin.latitude())
                        .put("longitude", origin.longitude())
                        .put("altitude", origin.altitude()));
        scale.figures().forEach((name, value) -> {
            int dot = name.lastIndexOf('.');
            ObjectNode holder = json.withObject(
                    "/telemetry" + ("." + name).substring(0, dot + 1).replace('.', '/'));
            holder.put(name.substring(dot + 1), rounded(value));
        });
    }

    private static Double rounded(double value) {
        return Math.round(value * 1e5) / 1e5;
    }

    private static JsonNode jsonOf(Calibration calibration) {
        return JSON.valueToTree(new TreeMap<>(calibration.values()));
    }

    /** In pixels of the full image, over every observation of the landmarks that two keyframes or more see. */
    private static double medianReprojectionError(MapView map) {
        DoubleStream.Builder errors = DoubleStream.builder();
        for (int keyframe = 0; keyframe < map.keyframeCount(); keyframe++) {
            Features features = map.keyframe(keyframe).features();
            Similarity keyframeFromWorld = map.worldFromKeyframe(keyframe).inverse();
            for (int i = 0; i < features.size(); i++) {
                int landmark = map.landmarkAt(keyframe, i);
                if (landmark != MapView.NONE && map.observationCount(landmark) > 1) {
                    errors.add(features.error(i, keyframeFromWorld.apply(map.pointInWorld(landmark)))
                            * features.keypoints().scale(i));
                }
            }
        }
        return Quantiles.median(errors.build().toArray());
    }
}
