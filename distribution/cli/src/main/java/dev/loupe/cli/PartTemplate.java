package dev.loupe.cli;

import com.google.common.base.Splitter;
import dev.loupe.api.input.InputException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The kind of part that {@code new-plugin} writes, by its name on the command line. */
record PartTemplate(String slot) {
    private static final String EXTRACTOR = "featureExtractor";

    /** The kinds of part that a pipeline chooses. Each has the name of its interface. */
    private static final String IN_PIPELINES = "detector descriptor featureExtractor matcher poseSolver mapStore"
            + " loopDetector optimizer scaleCorrector tracker mapper loopCloser pointTracker poseRefiner initializer"
            + " keyframePolicy relocalizer loopVerifier refiner cameraEstimator";

    private static final String OUTSIDE_PIPELINES =
            "camera input calibration exporter telemetry frameFilter breakClassifier imageSelector check postProcessor residualSource command";

    static final List<String> SLOTS = Splitter.on(' ').splitToList(IN_PIPELINES + " " + OUTSIDE_PIPELINES);

    /** The kinds that a pipeline lists, with their keys. */
    private static final Map<String, String> LISTS =
            Map.of("frameFilter", "filters", "postProcessor", "postProcessors", "residualSource", "residuals");

    PartTemplate {
        if (!SLOTS.contains(slot)) {
            throw new InputException(
                    "--slot " + slot + ": there is no such extension point; they are " + String.join(", ", SLOTS));
        }
    }

    /** The interface that the part implements, which also names its template. */
    String kind() {
        return switch (slot) {
            case "camera" -> "CameraModel";
            case "check" -> "ResultCheck";
            case "command" -> "Subcommand";
            case "input" -> "InputFormat";
            case "calibration" -> "CalibrationFormat";
            case "telemetry" -> "TelemetryReader";
            default -> Character.toUpperCase(slot.charAt(0)) + slot.substring(1);
        };
    }

    /** The extension points in which the part's name must be free. */
    List<String> places() {
        return slot.equals(EXTRACTOR) ? List.of("detector", "descriptor") : List.of(slot);
    }

    static boolean isSlot(String kind) {
        return SLOTS.subList(0, SLOTS.indexOf("camera")).contains(kind) && !kind.equals(EXTRACTOR);
    }

    boolean isInPipelines() {
        return isSlot(places().get(0)) || LISTS.containsKey(slot);
    }

    /** The lines of a pipeline file that choose the part. */
    String choice(String name) {
        if (LISTS.containsKey(slot)) {
            return "\"" + LISTS.get(slot) + "\": [\"" + name + "\"]";
        }
        return places().stream()
                .map(place -> "\"" + place + "\": \"" + name + "\"")
                .collect(Collectors.joining(",\n  "));
    }

    /** The options of a run that choose it. The other parts outside a pipeline serve once they are installed. */
    String use(String name) {
        if (LISTS.containsKey(slot)) {
            return "--set " + LISTS.get(slot) + "=" + name;
        }
        if (!isInPipelines()) {
            return slot.equals("camera") || slot.equals("calibration") ? "--camera FILE" : "";
        }
        return places().stream().map(place -> "--set " + place + "=" + name).collect(Collectors.joining(" "))
                + (slot.equals("scaleCorrector") ? " --camera-height METRES" : "");
    }
}
