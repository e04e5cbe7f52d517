package dev.loupe.runtime.internal.camera;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.InputException;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.runtime.internal.config.Json;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * One camera of a calibration file, with the keys that belong to no lens model taken apart.
 *
 * @param name empty for a file that has no list of cameras
 */
public record CameraEntry(
        String name, Calibration lens, Optional<Pose> rigFromCamera, Optional<Path> mask, Optional<Crop> crop) {
    /** A calibration's cameras: those under {@code cameras}, or itself. */
    public static List<CameraEntry> allOf(Calibration calibration) {
        Map<String, Object> values = calibration.values();
        if (!values.containsKey("cameras")) {
            return List.of(of(calibration.origin(), "", values));
        }
        if (values.size() > 1 || !(values.get("cameras") instanceof List<?> cameras) || cameras.isEmpty()) {
            throw new InputException(
                    calibration.origin() + ": a rig has the one key \"cameras\", with a list of one or more");
        }
        Map<String, CameraEntry> entries = new LinkedHashMap<>();
        for (Object camera : cameras) {
            if (!(camera instanceof Map<?, ?> keys)
                    || !(keys.get("name") instanceof String name)
                    || !name.matches("[^/\\\\.\\p{Cntrl}][^/\\\\\\p{Cntrl}]*")) {
                throw new InputException(calibration.origin() + ": camera " + (entries.size() + 1)
                        + " needs a \"name\" that a folder can have");
            }
            if (entries.put(name, of(calibration.origin(), name, keys)) != null) {
                throw new InputException(calibration.origin() + ": two cameras are named '" + name + "'");
            }
        }
        return List.copyOf(entries.values());
    }

    private static CameraEntry of(String file, String name, Map<?, ?> keys) {
        String where = name.isEmpty() ? file : file + "#" + name;
        Map<String, Object> lens = new LinkedHashMap<>();
        keys.forEach((key, value) -> lens.put(String.valueOf(key), value));
        ObjectNode json = Json.objectOf(lens);
        lens.keySet()
                .removeAll(
                        name.isEmpty() ? Set.of("mask", Crop.KEY) : Set.of("name", "rigFromCamera", "mask", Crop.KEY));
        Optional<Pose> pose = Optional.ofNullable(json.get("rigFromCamera")).map(given -> pose(where, given));
        Optional<Path> mask = Optional.ofNullable(json.get("mask")).map(given -> mask(file, where, given));
        Optional<Crop> crop = Optional.ofNullable(json.get(Crop.KEY)).map(given -> Crop.of(where, given));
        return new CameraEntry(name, new Calibration(where, lens), pose, mask, crop);
    }

    private static Pose pose(String where, JsonNode json) {
        double[] q = numbers(json.path("rotation"));
        double[] t = json.has("translation") ? numbers(json.path("translation")) : new double[3];
        boolean known = json.propertyStream()
                .allMatch(key -> Set.of("rotation", "translation").contains(key.getKey()));
        boolean complete = q.length == 4 && t.length == 3 && Vec3.at(t, 0).isFinite();
        if (!known
                || !complete
                || Rotation.ofUnitQuaternion(q[0], q[1], q[2], q[3]).isEmpty()) {
            throw new InputException(where
                    + ": rigFromCamera must have \"rotation\", a unit quaternion [x, y, z, w], and \"translation\", [x, y, z], not "
                    + json);
        }
        return new Pose(Rotation.ofQuaternion(q[0], q[1], q[2], q[3]), Vec3.at(t, 0));
    }

    private static double[] numbers(JsonNode list) {
        return list.valueStream()
                .mapToDouble(item -> list.isArray() && item.isNumber() ? item.asDouble() : Double.NaN)
                .toArray();
    }

    private static Path mask(String file, String where, JsonNode name) {
        try {
            if (name.isTextual()) {
                return Path.of(file).resolveSibling(name.asText());
            }
        } catch (InvalidPathException e) {
            throw new InputException(where + ": mask " + name + " cannot be a file's name", e);
        }
        throw new InputException(where + ": mask must be an image file's name, not " + name);
    }

    public boolean hasSize(FrameSource frames) {
        return lens.number("width") == frames.width() && lens.number("height") == frames.height();
    }
}
