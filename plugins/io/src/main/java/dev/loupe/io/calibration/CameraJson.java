package dev.loupe.io.calibration;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.CalibrationFormat;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.plugin.Part;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Loupe's own format. The runtime checks its keys against the model's options. */
@Part(
        name = "camera-json",
        doc = "Loupe's camera JSON, with a \"model\" and its options, or a rig.json with a list of \"cameras\".")
public final class CameraJson implements CalibrationFormat {

    public CameraJson() {}

    @Override
    public Optional<Calibration> read(TextFile file) {
        if (!Documents.looksLikeJson(file) || !file.text().matches("(?s).*\\b(model|fx|cameras)\\b.*")) {
            return Optional.empty();
        }
        JsonNode json = Documents.json(file);
        return Optional.of(json)
                .filter(camera -> camera.has("model") || camera.has("fx") || camera.has("cameras"))
                .map(camera -> new Calibration(
                        file.name(),
                        new ObjectMapper().convertValue(camera, new TypeReference<Map<String, Object>>() {})));
    }

    @Override
    public List<String> usualNames() {
        return List.of("camera.json", "rig.json");
    }
}
