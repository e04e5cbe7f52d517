package dev.loupe.io.calibration;

import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.CalibrationFormat;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.plugin.Part;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** ORB-SLAM's settings. They are read line by line, since the rest of such a file is seldom valid YAML. */
@Part(name = "orb-slam", doc = "The settings file of ORB-SLAM 2 or 3, or of OpenVSLAM.")
public final class OrbSlamCalibration implements CalibrationFormat {
    private static final Pattern ENTRY = Pattern.compile("[\"']?(Camera[12]?\\.\\w+)[\"']?\\h*:\\h*(.*)");

    public OrbSlamCalibration() {}

    @Override
    public Optional<Calibration> read(TextFile file) {
        Map<String, TextFile.Line> entries = new HashMap<>();
        for (TextFile.Line line : file.lines()) {
            java.util.regex.Matcher entry = ENTRY.matcher(line.text());
            if (entry.matches()
                    && entries.put(entry.group(1), new TextFile.Line(line.file(), line.number(), entry.group(2)))
                            != null) {
                throw line.error(entry.group(1) + " is given twice");
            }
        }
        String type = Stream.of("Camera.type", "Camera.model")
                .flatMap(key -> Stream.ofNullable(entries.get(key)))
                .map(TextFile.Line::text)
                .findFirst()
                .orElse("pinhole");
        CameraList cameras = new CameraList();
        for (String name : List.of("Camera", "Camera1", "Camera2")) {
            if (entries.containsKey(name + ".fx") || (name.equals("Camera") && type.contains("equirectangular"))) {
                Function<String, Optional<Double>> numbers =
                        key -> number(entries, (key.matches("width|height") ? "Camera" : name) + "." + key);
                cameras.add(
                        name,
                        new SettingsLens(file.name(), name + ".", numbers)
                                .read(type)
                                .values());
            }
        }
        return cameras.found(file, List.of());
    }

    private static Optional<Double> number(Map<String, TextFile.Line> entries, String key) {
        return Optional.ofNullable(entries.get(key)).map(line -> {
            if (line.numbers().length != 1) {
                throw line.error(
                        key + " must be one number, with a point for a decimal comma, not '" + line.text() + "'");
            }
            return line.numbers()[0];
        });
    }
}
