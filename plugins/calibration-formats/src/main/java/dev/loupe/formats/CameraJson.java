package dev.loupe.formats;

import com.fasterxml.jackson.databind.JsonNode;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.CalibrationFormat;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.plugin.Part;
import java.util.List;
import java.util.Optional;

/** Loupe's own format. The runtime checks its keys against the model's options. */
@Part(
        name = "camera-json",
        doc = "Loupe's camera JSON, with a \"model\" and its options, or a rig.json with a list of \"cameras\".")
public final class CameraJson implements CalibrationFormat {

    @Override
    public Optional<Calibration> read(TextFile file) {
        if (!Documents.looksLikeJson(file) || !file.text().matches("(?s).*\\b(model|fx|cameras)\\b.*")) {
            return Optional.empty();
        }
        JsonNode json = Documents.json(file);
        if (!json.has("model") && !json.has("fx") && !json.has("cameras")) {
            return Optional.empty();
        }
        return Optional.of(new Calibration(file.name(), Documents.toMap(json)));
    }

    @Override
    public List<String> usualNames() {
        return List.of("camera.json", "rig.json");
    }
}
