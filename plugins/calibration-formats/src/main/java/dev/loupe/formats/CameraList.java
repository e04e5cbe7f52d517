package dev.loupe.formats;

import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.InputException;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.toolkit.calibration.CalibrationBuilder;
import java.util.ArrayList;
import java.util.Arrays;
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

    void add(String name, Supplier<CalibrationBuilder> reader) {
        add(name, reader, Map.of());
    }

    void add(String name, Supplier<CalibrationBuilder> reader, Pose rigFromCamera) {
        Vec3 place = rigFromCamera.translation();
        Map<String, Object> pose = new LinkedHashMap<>();
        pose.put(
                "rotation",
                Arrays.stream(rigFromCamera.rotation().quaternion()).boxed().toList());
        pose.put("translation", List.of(place.x(), place.y(), place.z()));
        add(name, reader, Map.of("rigFromCamera", pose));
    }

    private void add(String name, Supplier<CalibrationBuilder> reader, Map<String, Object> place) {
        Map<String, Object> camera = new LinkedHashMap<>(Map.of("name", name));
        try {
            Calibration lens = reader.get().build();
            camera.putAll(lens.values());
            notices.addAll(lens.notices());
        } catch (InputException e) {
            refusals.add(e);
            camera.put("refused", String.valueOf(e.getMessage()));
        }
        camera.putAll(place);
        cameras.add(camera);
    }

    void notice(String notice) {
        notices.add(notice);
    }

    /** Named cameras, even if there is one. */
    Calibration calibration(String file) {
        if (!refusals.isEmpty() && refusals.size() == cameras.size()) {
            throw refusals.get(0);
        }
        return new Calibration(file, Map.of("cameras", List.copyOf(cameras)), notices);
    }

    /** Empty without a camera. A lone camera needs no name. */
    Optional<Calibration> found(String file) {
        Calibration all = calibration(file);
        if (cameras.size() != 1) {
            return cameras.isEmpty() ? Optional.empty() : Optional.of(all);
        }
        Map<String, Object> lens = new LinkedHashMap<>(cameras.get(0));
        lens.remove("name");
        return Optional.of(new Calibration(file, lens, notices));
    }
}
