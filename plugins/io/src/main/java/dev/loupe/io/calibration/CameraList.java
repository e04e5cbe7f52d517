package dev.loupe.io.calibration;

import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Collects the cameras of a file in the keys of rig.json. */
final class CameraList {
    private final List<Map<String, Object>> cameras = new ArrayList<>();

    void add(String name, Map<String, Object> lens) {
        Map<String, Object> camera = new LinkedHashMap<>(Map.of("name", name));
        camera.putAll(lens);
        cameras.add(camera);
    }

    void add(String name, Map<String, Object> lens, Pose rigFromCamera) {
        Map<String, Object> placed = new LinkedHashMap<>(lens);
        Vec3 place = rigFromCamera.translation();
        placed.put(
                "rigFromCamera",
                new TreeMap<>(Map.of(
                        "rotation",
                        Arrays.stream(rigFromCamera.rotation().quaternion())
                                .boxed()
                                .toList(),
                        "translation",
                        List.of(place.x(), place.y(), place.z()))));
        add(name, placed);
    }

    Calibration calibration(TextFile file, List<String> notices) {
        return new Calibration(file.name(), Map.of("cameras", List.copyOf(cameras)), notices);
    }

    /** Empty without a camera. A lone camera needs no name. */
    Optional<Calibration> found(TextFile file, List<String> notices) {
        if (cameras.size() != 1) {
            return Optional.of(calibration(file, notices)).filter(any -> !cameras.isEmpty());
        }
        Map<String, Object> lens = new LinkedHashMap<>(cameras.get(0));
        lens.remove("name");
        return Optional.of(new Calibration(file.name(), lens, notices));
    }
}
