package dev.loupe.io.calibration;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.TextFile;
import java.util.List;

/** Parses JSON and YAML calibration files. */
final class Documents {
    private Documents() {}

    static JsonNode json(TextFile file) {
        return parse(
                JsonMapper.builder()
                        .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                        .enable(
                                JsonReadFeature.ALLOW_JAVA_COMMENTS,
                                JsonReadFeature.ALLOW_YAML_COMMENTS,
                                JsonReadFeature.ALLOW_TRAILING_COMMA)
                        .build(),
                file,
                "JSON");
    }

    /** OpenCV's first line, {@code %YAML:1.0}, tabs and no-break spaces are not YAML, but common. */
    static JsonNode yaml(TextFile file) {
        String text =
                file.text().replaceFirst("^%YAML:", "#").replace("\t", "  ").replace('\u00A0', ' ');
        return parse(
                YAMLMapper.builder()
                        .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                        .build(),
                new TextFile(file.name(), text),
                "YAML");
    }

    /** A list of so many finite numbers; {@code where} and {@code what} name it in the message. */
    static List<Double> numbers(String where, String what, JsonNode list, int count) {
        List<Double> numbers = list.valueStream()
                .map(item -> item.isBoolean() ? Double.NaN : item.asDouble(Double.NaN))
                .toList();
        if (!list.isArray() || numbers.size() != count || !numbers.stream().allMatch(Double::isFinite)) {
            throw new InputException(
                    where + ": " + what + " must be a list of " + count + " numbers, not '" + list + "'");
        }
        return numbers;
    }

    private static JsonNode parse(ObjectMapper mapper, TextFile file, String language) {
        try {
            return mapper.readTree(file.text());
        } catch (JsonProcessingException e) {
            String line =
                    e.getLocation() == null ? "" : ", line " + e.getLocation().getLineNr();
            throw new InputException(file.name() + line + ": not valid " + language + ": " + e.getOriginalMessage(), e);
        }
    }
}
