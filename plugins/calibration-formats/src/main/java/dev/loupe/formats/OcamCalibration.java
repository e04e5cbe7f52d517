package dev.loupe.formats;

import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.CalibrationFormat;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.plugin.Part;
import dev.loupe.toolkit.calibration.CalibrationBuilder;
import java.util.List;
import java.util.Optional;

/** OCamCalib's five rows: two polynomials, the centre, the stretch and the size. It puts rows before columns. */
@Part(name = "ocamcalib", doc = "OCamCalib's calib_results.txt.")
public final class OcamCalibration implements CalibrationFormat {

    @Override
    public Optional<Calibration> read(TextFile file) {
        List<TextFile.Line> rows = file.rows();
        if (!fits(rows)) {
            return Optional.empty();
        }
        double[] terms = rows.get(0)
                .afterWord()
                .numbers(Integer.parseInt(rows.get(0).fields().get(0)), "the polynomial");
        double[] centre = rows.get(2).numbers(2, "the centre");
        double[] affine = rows.get(3).numbers(3, "the row of c, d and e");
        double[] size = rows.get(4).numbers(2, "the image's size");
        CalibrationBuilder plane = new CalibrationBuilder(file.name(), "fisheye")
                .size(size[1], size[0])
                .focal(1, affine[0], centre[1], centre[0]);
        return Optional.of(
                lens(file.name(), plane, terms, affine[1] + affine[2]).build());
    }

    static boolean fits(List<TextFile.Line> rows) {
        return rows.size() == 5
                && rows.stream().allMatch(TextFile.Line::isNumeric)
                && rows.get(1).fields().size() > 2
                && rows.stream().limit(2).allMatch(row -> row.fields().get(0).matches("\\d\\d?"));
    }

    /**
     * The sum of the stretch's off-diagonal terms is a shear. Their difference only turns the camera about its axis.
     */
    static CalibrationBuilder lens(String file, CalibrationBuilder plane, double[] terms, double shear) {
        CalibrationBuilder lens = RadialFit.scaramuzza(file, plane, terms);
        return lens.skew(shear * lens.number("fx"));
    }

    @Override
    public List<String> usualNames() {
        return List.of("calib_results.txt");
    }
}
