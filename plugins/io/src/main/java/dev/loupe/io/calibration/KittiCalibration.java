package dev.loupe.io.calibration;

import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.CalibrationFormat;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.plugin.Part;
import java.util.List;
import java.util.Optional;

/** The left grey camera of a KITTI odometry sequence; its other rectified cameras have the same intrinsics. */
@Part(name = "kitti", doc = "KITTI odometry's calib.txt; P0 is used.")
public final class KittiCalibration implements CalibrationFormat {
    private static final String KEY = "\"?P0\\s*:";

    public KittiCalibration() {}

    @Override
    public Optional<Calibration> read(TextFile file) {
        return file.lines().stream()
                .filter(line -> line.text().matches("(?s)" + KEY + ".*"))
                .findFirst()
                .map(line -> {
                    double[] projection = new TextFile.Line(
                                    line.file(),
                                    line.number(),
                                    line.text().replaceFirst(KEY, "").strip())
                            .numbers();
                    if (projection.length != 12) {
                        throw line.error("P0 needs 12 numbers, and has " + projection.length);
                    }
                    return Intrinsics.ofMatrix(file, projection);
                });
    }

    @Override
    public List<String> usualNames() {
        return List.of("calib.txt");
    }
}
