package dev.loupe.formats;

import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.InputException;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.toolkit.calibration.CalibrationBuilder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** Collects the cameras of a file in the keys of rig.json. One that cannot be read does not spoil the others. */
final class CameraList {
    private final List<Map<String, Object>> cameras = new ArrayList<>();
    private final List<String> notices = new ArrayList<>();
    private final List<InputException> refusals = new ArrayList<>();

    /** The camera of a file that holds only one. */
    void add(CalibrationBuilder lens) {
        add("", () -> lens);
    }

    void add(String name, Supplier<CalibrationBuilder> reader, Pose rigFromCamera) {
        Vec3 place = rigFromCamera.translation();
        Map<String, Object> pose = new LinkedHashMap<>();
        double[] q = rigFromCamera.rotation().quaternion();
        pose.put("rotation", List.of(q[0], q[1], q[2], q[3]));
        pose.put("translation", List.of(place.x(), place.y(), place.z()));
        add(name, reader);
        cameras.get(cameras.size() - 1).put("rigFromCamera", pose);
    }

    void add(String name, Supplier<CalibrationBuilder> reader) {
        Map<String, Object> camera = new LinkedHashMap<>(Map.of("name", name));
        try {
            Calibration lens = reader.get().build();
            camera.putAll(lens.values());
            notices.addAll(lens.notices());
        } catch (InputException e) {
            refusals.add(e);
            camera.put("refused", String.valueOf(e.getMessage()));
        }
        cameras.add(camera);
    }

    void notice(String notice) {
        notices.add(notice);
    }

    /** Empty without a camera. A lone camera needs no name, unless it has a place in a rig. */
    Optional<Calibration> found(String file) {
        if (cameras.isEmpty()) {
            return Optional.empty();
        }
        if (refusals.size() == cameras.size()) {
            throw refusals.get(0);
        }
        if (cameras.size() > 1 || cameras.get(0).containsKey("rigFromCamera")) {
            return Optional.of(new Calibration(file, Map.of("cameras", List.copyOf(cameras)), notices));
        }
        Map<String, Object> lens = new LinkedHashMap<>(cameras.get(0));
        lens.remove("name");
        return Optional.of(new Calibration(file, lens, notices));
    }
}
