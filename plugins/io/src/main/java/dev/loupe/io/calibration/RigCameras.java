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
import java.util.TreeMap;

/** Collects the cameras of a file in the keys of rig.json. */
final class RigCameras {
    private final List<Map<String, Object>> cameras = new ArrayList<>();

    void add(String name, Map<String, Object> lens, Pose rigFromCamera) {
        Map<String, Object> camera = new LinkedHashMap<>(Map.of("name", name));
        camera.putAll(lens);
        Vec3 place = rigFromCamera.translation();
        camera.put(
                "rigFromCamera",
                new TreeMap<>(Map.of(
                        "rotation",
                                Arrays.stream(rigFromCamera.rotation().quaternion())
                                        .boxed()
                                        .toList(),
                        "translation", List.of(place.x(), place.y(), place.z()))));
        cameras.add(camera);
    }

    Calibration calibration(TextFile file, List<String> notices) {
        return new Calibration(file.name(), Map.of("cameras", List.copyOf(cameras)), notices);
    }
}
