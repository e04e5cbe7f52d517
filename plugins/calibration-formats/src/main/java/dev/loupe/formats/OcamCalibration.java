package dev.loupe.formats;

import dev.loupe.api.input.TextFile;
import dev.loupe.api.plugin.Part;
import dev.loupe.toolkit.calibration.CalibrationBuilder;
import java.util.List;

/** OCamCalib's five rows: two polynomials, the centre, the stretch and the size. It puts rows before columns. */
@Part(name = "ocamcalib", doc = "OCamCalib's calib_results.txt.")
public final class OcamCalibration extends CameraFormat {
    public OcamCalibration() {
        super(file -> fits(file.rows()), "calib_results.txt");
    }

    @Override
    void addCameras(TextFile file, CameraList cameras) {
        List<TextFile.Line> rows = file.rows();
        int count = Integer.parseInt(rows.get(0).fields().get(0));
        double[] terms = rows.get(0).afterWord().numbers(count, "the polynomial");
        double[] centre = rows.get(2).numbers(2, "the centre");
        double[] affine = rows.get(3).numbers(3, "the row of c, d and e");
        double[] size = rows.get(4).numbers(2, "the image's size");
        CalibrationBuilder plane = new CalibrationBuilder(file.name(), "fisheye")
                .size(size[1], size[0])
                .focal(1, affine[0], centre[1], centre[0]);
        cameras.add(RadialFit.scaramuzza(plane, terms, affine[1] + affine[2]));
    }

    static boolean fits(List<TextFile.Line> rows) {
        return rows.size() == 5
                && rows.stream().allMatch(TextFile.Line::isNumeric)
                && rows.get(1).fields().size() > 2
                && rows.stream().limit(2).allMatch(row -> row.fields().get(0).matches("\\d\\d?"));
    }
}
