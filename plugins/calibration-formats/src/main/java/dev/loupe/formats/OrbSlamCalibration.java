package dev.loupe.formats;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.plugin.Part;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** ORB-SLAM's settings. They are read line by line, since the rest of such a file is seldom valid YAML. */
@Part(name = "orb-slam", doc = "The settings file of ORB-SLAM 2 or 3, pySLAM or OpenVSLAM.")
public final class OrbSlamCalibration extends CameraFormat {
    private static final Pattern ENTRY =
            Pattern.compile("[\"']?(Camera[12]?|LEFT|RIGHT|StereoRectifier)\\.(\\w+)[\"']?\\h*:\\h*(.*)");
    private static final Pattern MATRIX_PART = Pattern.compile("(rows|cols|dt|data)\\h*:.*|[-+.\\d\\[\\]].*");
    private static final Pattern LIST = Pattern.compile("\\[([^\\[\\]]*)]");

    public OrbSlamCalibration() {
        super(ANY_TEXT);
    }

    @Override
    void addCameras(TextFile file, CameraList cameras) {
        ObjectNode groups = groups(file);
        JsonNode main = groups.path("Camera");
        String type = main.path("type").asText(main.path("model").asText("pinhole"));
        boolean raw = addRawPair(file.name(), groups, cameras)
                || StellaCalibration.addRawPair(file.name(), groups.path("StereoRectifier"), main, cameras);
        for (String name : List.of("Camera", "Camera1", "Camera2")) {
            if (groups.get(name) instanceof ObjectNode own && (own.has("fx") || type.contains("equirectangular"))) {
                Stream.of("width", "height").filter(main::has).forEach(key -> own.putIfAbsent(key, main.get(key)));
                Keys keys = new Keys(file.name(), name + ".", own);
                cameras.add(raw && name.equals("Camera") ? "rectified" : name, () -> SettingsLens.read(type, keys));
            }
        }
    }

    private static boolean addRawPair(String file, JsonNode groups, CameraList cameras) {
        if (!groups.path("LEFT").has("K")) {
            return false;
        }
        cameras.notice(SettingsLens.rawNotice(file, "LEFT.K"));
        for (String side : List.of("LEFT", "RIGHT")) {
            if (groups.has(side)) {
                JsonNode own = groups.path(side);
                Keys size = new Keys(file, side + ".", own.has("width") ? own : groups.path("Camera"));
                cameras.add(
                        side.toLowerCase(Locale.ROOT),
                        () -> SettingsLens.raw(file, "pinhole", side + ".%s", own::path, size));
            }
        }
        return true;
    }

    /** The values by the two halves of their keys: text, or the list that a matrix has on the lines below. */
    private static ObjectNode groups(TextFile file) {
        ObjectNode groups = JsonNodeFactory.instance.objectNode();
        List<TextFile.Line> lines = file.lines();
        for (int i = 0; i < lines.size(); i++) {
            java.util.regex.Matcher entry = ENTRY.matcher(lines.get(i).text());
            if (entry.matches()) {
                String below = lines.subList(i + 1, lines.size()).stream()
                        .map(TextFile.Line::text)
                        .takeWhile(MATRIX_PART.asMatchPredicate())
                        .collect(Collectors.joining(" "));
                if (groups.withObjectProperty(entry.group(1)).replace(entry.group(2), value(entry.group(3), below))
                        != null) {
                    throw lines.get(i).error(entry.group(1) + "." + entry.group(2) + " is given twice");
                }
            }
        }
        return groups;
    }

    private static JsonNode value(String text, String below) {
        java.util.regex.Matcher list = LIST.matcher(text + " " + below);
        if (!list.find()) {
            return JsonNodeFactory.instance.textNode(text.replaceAll("^[\"']|[\"';,]$", ""));
        }
        ArrayNode items = JsonNodeFactory.instance.arrayNode();
        new TextFile.Line("", 0, list.group(1)).fields().forEach(items::add);
        return items;
    }
}
