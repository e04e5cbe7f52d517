package dev.loupe.formats;

import dev.loupe.api.input.InputException;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.plugin.Part;
import dev.loupe.toolkit.calibration.CalibrationBuilder;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.regex.Pattern;

/** KITTI's cameras. A raw recording's rectified cameras come first, since its published images are those. */
@Part(name = "kitti", doc = "KITTI odometry's calib.txt, and calib_cam_to_cam.txt of its raw recordings.")
public final class KittiCalibration extends CameraFormat {
    private static final Pattern ENTRY = Pattern.compile("\"?(P\\d|(?:[SKD]|[SP]_rect)_\\d\\d)\\h*:(.*)");

    public KittiCalibration() {
        super(ANY_TEXT, "calib.txt", "calib_cam_to_cam.txt");
    }

    @Override
    void addCameras(TextFile file, CameraList cameras) {
        SortedMap<String, TextFile.Line> rows = new TreeMap<>();
        for (TextFile.Line line : file.lines()) {
            java.util.regex.Matcher entry = ENTRY.matcher(line.text());
            if (entry.matches()) {
                TextFile.Line numbers = new TextFile.Line(
                        line.file(), line.number(), entry.group(2).strip());
                if (rows.put(entry.group(1), numbers) != null) {
                    throw line.error(entry.group(1) + " is given twice");
                }
            }
        }
        if (!rows.containsKey("P0") && !rows.containsKey("S_00") && !rows.containsKey("P_rect_00")) {
            return;
        }
        BiFunction<String, Integer, double[]> row = (key, count) -> Optional.ofNullable(rows.get(key))
                .orElseThrow(() -> new InputException(file.name() + ": " + key + " is missing"))
                .numbers(count, key);
        for (String key : rows.subMap("P", "Q").keySet()) {
            cameras.add(key.replace("P_rect_", ""), () -> {
                CalibrationBuilder lens = CalibrationBuilder.ofMatrix(file.name(), "pinhole", row.apply(key, 12));
                return key.length() == 2 ? lens : sized(lens, row.apply("S" + key.substring(1), 2));
            });
        }
        for (String key : rows.subMap("K", "L").keySet()) {
            String id = key.substring(2);
            cameras.add(id + "-raw", () -> {
                CalibrationBuilder lens = CalibrationBuilder.ofMatrix(file.name(), "pinhole", row.apply(key, 9));
                return sized(lens.distortion(row.apply("D_" + id, 5)), row.apply("S_" + id, 2));
            });
        }
    }

    private static CalibrationBuilder sized(CalibrationBuilder lens, double[] size) {
        return lens.size(size[0], size[1]);
    }
}
