package dev.loupe.runtime.internal.export;

import com.fasterxml.jackson.databind.JsonNode;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.output.Exporter;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.api.output.RunResult;
import dev.loupe.runtime.internal.config.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.TreeMap;

/** Writes a run's {@code camera.json}, but never over one that the user has put there. */
record CameraFile(String name) implements Exporter {
    private static final String NAME = "camera.json";
    private static final String BESIDE = "camera-used.json";

    /** The name to write under. A file is an earlier run's if it is just what that run's summary describes. */
    static String nameIn(Path folder) {
        try {
            if (!Files.exists(folder.resolve(NAME))) {
                return NAME;
            }
            JsonNode described = Json.parseValue(Files.readString(folder.resolve("summary.json")))
                    .path("calibration")
                    .path("camera");
            return Files.readString(folder.resolve(NAME)).equals(described.toPrettyString() + "\n") ? NAME : BESIDE;
        } catch (IOException noEarlierRun) {
            return BESIDE;
        }
    }

    @Override
    public void export(RunResult result, OutputFolder folder) throws IOException {
        if (result.calibration().isPresent()) {
            Calibration calibration = result.calibration().get().estimate().calibration();
            String text = Json.objectOf(new TreeMap<>(calibration.values())).toPrettyString() + "\n";
            folder.writeText(name, out -> out.write(text));
        } else {
            folder.remove(name);
        }
    }
}
