package dev.loupe.runtime.internal.camera;

import com.fasterxml.jackson.databind.JsonNode;
import dev.loupe.api.input.InputException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The part of an input's frames that one camera took.
 *
 * @param stream which of a file's video streams, from 0
 * @param radius of an image circle round its middle, outside which it shows nothing; 0 if it has none
 */
public record Crop(int stream, int left, int top, int width, int height, double radius) {
    /** Its key in camera JSON. */
    static final String KEY = "crop";

    private static final List<String> SIDES = List.of("left", "top", "width", "height");

    static Crop of(String where, JsonNode json) {
        boolean whole = SIDES.stream().allMatch(side -> isWhole(json.path(side)))
                && json.propertyStream().allMatch(key -> isValid(key.getKey(), key.getValue()));
        if (!whole || json.path("width").asInt() == 0 || json.path("height").asInt() == 0) {
            throw new InputException(where + ": crop must have left, top, width and height in whole pixels,"
                    + " and may have a radius and a stream, not " + json);
        }
        return new Crop(
                json.path("stream").asInt(),
                json.path("left").asInt(),
                json.path("top").asInt(),
                json.path("width").asInt(),
                json.path("height").asInt(),
                json.path("radius").asDouble());
    }

    private static boolean isWhole(JsonNode value) {
        return value.canConvertToExactIntegral() && value.canConvertToInt();
    }

    private static boolean isValid(String key, JsonNode value) {
        boolean known = key.equals("radius")
                ? value.isNumber()
                : (key.equals("stream") || SIDES.contains(key)) && isWhole(value);
        return known && value.asDouble() >= 0;
    }

    Map<String, Object> values() {
        Map<String, Object> values = new TreeMap<>(Map.of("left", left, "top", top, "width", width, "height", height));
        if (stream > 0) {
            values.put("stream", stream);
        }
        if (radius > 0) {
            values.put("radius", radius);
        }
        return values;
    }

    public boolean liesWithin(int frameWidth, int frameHeight) {
        return (long) left + width <= frameWidth && (long) top + height <= frameHeight;
    }

    @Override
    public String toString() {
        return width + "x" + height + " pixels at (" + left + ", " + top + ")"
                + (stream > 0 ? " of stream " + stream : "");
    }
}
