package dev.loupe.formats;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.dataformat.yaml.YAMLFactory;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.fasterxml.jackson.dataformat.yaml.YAMLParser;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.TextFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.LoaderOptions;

/** Parses JSON and YAML calibration files. */
final class Documents {
    private static final Pattern JSON_OBJECT = Pattern.compile("(?m)^\\h*\\{\\s*(\"|//|/\\*|#|[a-z'\u201C])");
    private static final StreamReadConstraints LIMITS =
            StreamReadConstraints.builder().maxNestingDepth(64).build();

    private static final JsonMapper JSON = JsonMapper.builder(
                    JsonFactory.builder().streamReadConstraints(LIMITS).build())
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(
                    JsonReadFeature.ALLOW_JAVA_COMMENTS,
                    JsonReadFeature.ALLOW_YAML_COMMENTS,
                    JsonReadFeature.ALLOW_TRAILING_COMMA)
            .build();

    private Documents() {}

    static boolean looksLikeJson(TextFile file) {
        return JSON_OBJECT.matcher(file.text()).find();
    }

    static JsonNode json(TextFile file) {

        try {
            return JSON.readTree(file.text());
        } catch (JsonProcessingException e) {
            throw invalid(file, "JSON", e);
        }
    }

    static Map<String, Object> toMap(JsonNode object) {
        return JSON.convertValue(object, new TypeReference<Map<String, Object>>() {});
    }

    /**
     * OpenCV's first line, {@code %YAML:1.0}, its {@code data:[}, tabs and no-break spaces are not YAML, but common.
     */
    static JsonNode yaml(TextFile file) {
        String text = file.text()
                .replaceFirst("(?m)^\\h*%YAML:", "#")
                .replace("data:[", "data: [")
                .replace("\t", "  ")
                .replace('\u00A0', ' ');
        LoaderOptions anyLength = new LoaderOptions();
        anyLength.setCodePointLimit(Integer.MAX_VALUE);
        YAMLFactory factory = YAMLFactory.builder()
                .loaderOptions(anyLength)
                .streamReadConstraints(LIMITS)
                .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                .build();
        try {
            if (text.indexOf('*') >= 0) {
                refuseAliases(file, factory.createParser(text));
            }
            return new YAMLMapper(factory).readTree(text);
        } catch (JsonProcessingException e) {
            throw invalid(file, "YAML", e);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A few lines of them can stand for gigabytes. */
    private static void refuseAliases(TextFile file, YAMLParser parser) throws IOException {
        try (JsonParser tokens = parser) {
            while (tokens.nextToken() != null) {
                if (parser.isCurrentAlias()) {
                    throw new InputException(
                            file.name() + ", line " + tokens.currentLocation().getLineNr()
                                    + ": YAML aliases are not expanded; write out the value of *" + tokens.getText());
                }
            }
        }
    }

    /** A list of {@code count} finite numbers; {@code where} and {@code what} name it in the message. */
    static double[] array(String where, String what, JsonNode list, int count) {
        if (!list.isArray() || list.size() != count) {
            throw new InputException(where + ": " + what + " must be a list of " + count + " numbers, not '" + list
                    + "'" + (list.size() > count ? "; a decimal comma must be written as a point" : ""));
        }
        return list.valueStream().mapToDouble(item -> number(where, what, item)).toArray();
    }

    /** The numbers of a matrix that has a {@code data} list, or is a list of numbers or of rows. */
    static JsonNode entries(JsonNode matrix) {
        ArrayNode flat = JsonNodeFactory.instance.arrayNode();
        JsonNode data = matrix.has("data") ? matrix.get("data") : matrix;
        if (data.isArray()) {
            data.forEach(item -> flat.addAll((ArrayNode) entries(item)));
        } else if (!data.isMissingNode()) {
            flat.add(data);
        }
        return flat;
    }

    /** All the {@link #entries}, however many. */
    static double[] array(String where, String what, JsonNode matrix) {
        JsonNode list = entries(matrix);
        return array(where, what, list, list.size());
    }

    static double number(String where, String what, JsonNode value) {
        double number = value.isBoolean() ? Double.NaN : value.asDouble(Double.NaN);
        if (!Double.isFinite(number)) {
            throw new InputException(where + ": " + what
                    + (value.isMissingNode() ? " is missing" : " has " + value + ", which is no number")
                    + (value.asText().contains(",") ? "; write a decimal comma as a point" : ""));
        }
        return number;
    }

    private static InputException invalid(TextFile file, String language, JsonProcessingException e) {
        String line = e.getLocation() == null ? "" : ", line " + e.getLocation().getLineNr();
        return file.syntaxError(line, "not valid " + language + ": " + e.getOriginalMessage(), e);
    }
}
