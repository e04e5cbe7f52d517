package dev.loupe.io.calibration;

import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.CalibrationFormat;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.plugin.Part;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** ORB-SLAM2's settings. They are read line by line, since the rest of such a file is seldom valid YAML. */
@Part(name = "orb-slam", doc = "ORB-SLAM2's settings file, for a pinhole camera.")
public final class OrbSlamCalibration implements CalibrationFormat {
    private static final Pattern ENTRY = Pattern.compile("[\"']?Camera\\.(\\w+)[\"']?\\h*:\\h*(.*)");

    public OrbSlamCalibration() {}

    @Override
    public Optional<Calibration> read(TextFile file) {
        Map<String, TextFile.Line> entries = new HashMap<>();
        for (TextFile.Line line : file.lines()) {
            java.util.regex.Matcher entry = ENTRY.matcher(line.text());
            if (entry.matches()
                    && entries.put(entry.group(1), new TextFile.Line(line.file(), line.number(), entry.group(2)))
                            != null) {
                throw line.error("Camera." + entry.group(1) + " is given twice");
            }
        }
        if (!entries.containsKey("fx")) {
            return Optional.empty();
        }
        for (TextFile.Line lens : Stream.of("type", "model")
                .flatMap(key -> Stream.ofNullable(entries.get(key)))
                .toList()) {
            if (!lens.text().matches("(?i)[\"']?(pinhole|perspective)[\"']?")) {
                throw lens.error("only a pinhole camera can be read from this file, not " + lens.text());
            }
        }
        ToDoubleFunction<String> required = key -> number(entries, key)
                .orElseThrow(() -> new InputException(file.name() + ": Camera." + key + " is missing"));
        Map<String, Object> values = Intrinsics.pinhole(
                required.applyAsDouble("fx"),
                required.applyAsDouble("fy"),
                required.applyAsDouble("cx"),
                required.applyAsDouble("cy"));
        values.put(
                "distortion",
                Stream.of("k1", "k2", "p1", "p2", "k3")
                        .map(key -> number(entries, key).orElse(0.0))
                        .toList());
        Stream.of("width", "height").forEach(key -> number(entries, key).ifPresent(size -> values.put(key, size)));
        return Optional.of(new Calibration(file.name(), values));
    }

    private static Optional<Double> number(Map<String, TextFile.Line> entries, String key) {
        return Optional.ofNullable(entries.get(key)).map(line -> {
            if (line.numbers().length != 1) {
                throw line.error(
                        "Camera." + key + " must be one number with a decimal point, not '" + line.text() + "'");
            }
            return line.numbers()[0];
        });
    }
}
