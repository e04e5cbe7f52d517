package dev.loupe.cli;

import dev.loupe.api.input.InputException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * The kind of part that {@code new-plugin} writes.
 *
 * @param slot its name on the command line
 */
record PartTemplate(String slot) {
    private static final String EXTRACTOR = "featureExtractor";

    /** The interfaces of the extension points that are no slots of a pipeline. */
    private static final Map<String, String> OUTSIDE = Map.of(
            "camera",
            "CameraModel",
            "input",
            "InputFormat",
            "calibration",
            "CalibrationFormat",
            "exporter",
            "Exporter",
            "telemetry",
            "TelemetryReader",
            "frameFilter",
            "FrameFilter",
            "breakClassifier",
            "BreakClassifier",
            "imageSelector",
            "ImageSelector");

    static final List<String> SLOTS = List.of(
            "detector",
            "descriptor",
            EXTRACTOR,
            "matcher",
            "poseSolver",
            "mapStore",
            "loopDetector",
            "optimizer",
            "scaleCorrector",
            "tracker",
            "mapper",
            "loopCloser",
            "pointTracker",
            "poseRefiner",
            "initializer",
            "keyframePolicy",
            "relocalizer",
            "loopVerifier",
            "refiner",
            "cameraEstimator",
            "camera",
            "input",
            "calibration",
            "exporter",
            "telemetry",
            "frameFilter",
            "breakClassifier",
            "imageSelector");

    PartTemplate {
        if (!SLOTS.contains(slot)) {
            throw new InputException(
                    "--slot " + slot + ": there is no such extension point; they are " + String.join(", ", SLOTS));
        }
    }

    /** The interface that the part implements, which also names its template. */
    String kind() {
        return OUTSIDE.getOrDefault(slot, Character.toUpperCase(slot.charAt(0)) + slot.substring(1));
    }

    /** The extension points in which the part's name must be free. */
    List<String> places() {
        return slot.equals(EXTRACTOR) ? List.of("detector", "descriptor") : List.of(slot);
    }

    boolean isInPipelines() {
        return !OUTSIDE.containsKey(slot);
    }

    /** The lines of a pipeline file that choose the part. */
    String choice(String name) {
        return places().stream()
                .map(place -> "\"" + place + "\": \"" + name + "\"")
                .collect(Collectors.joining(",\n  "));
    }

    /** The options of a run that choose it. The other parts outside a pipeline serve once they are installed. */
    String use(String name) {
        return switch (slot) {
            case "camera", "calibration" -> "--camera FILE";
            case "input", "exporter", "telemetry", "frameFilter", "breakClassifier", "imageSelector" -> "";
            default ->
                places().stream().map(place -> "--set " + place + "=" + name).collect(Collectors.joining(" "))
                        + (slot.equals("scaleCorrector") ? " --camera-height METRES" : "");
        };
    }
}
