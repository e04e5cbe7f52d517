package dev.loupe.formats;

import dev.loupe.api.input.InputException;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.plugin.Part;
import dev.loupe.toolkit.calibration.CalibrationBuilder;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

@Part(
        name = "matrix",
        doc = "Bare numbers: a camera matrix (K.txt), projection matrices, or 'fx fy cx cy' and distortion as in DPVO.")
final class MatrixCalibration extends CameraFormat {
    /** KITTI's four cameras and its laser scanner. */
    private static final int MAX_ROWS = 5;

    /** Smaller numbers are something else, such as a board's squares. */
    private static final double MIN_FOCAL_PIXELS = 30;

    MatrixCalibration() {
        super(ANY_TEXT, "K.txt", "camera-intrinsics.txt");
    }

    @Override
    void addCameras(TextFile file, CameraList cameras) {
        List<TextFile.Line> rows = new TextFile(file.name(), file.text().replaceAll("[\\[\\]]", " ")).rows();
        if (rows.isEmpty()
                || rows.size() > MAX_ROWS
                || !rows.stream().allMatch(MatrixCalibration::hasNoWords)
                || isAnothersForm(rows)) {
            return;
        }
        double[] first = rows.get(0).numbers();
        if (rows.size() == 1 && isIntrinsics(first)) {
            CalibrationBuilder lens =
                    new CalibrationBuilder(file.name(), "pinhole").focal(first[0], first[1], first[2], first[3]);
            cameras.add(first.length > 4 ? lens.distortion(Arrays.copyOfRange(first, 4, first.length)) : lens);
        } else if (first.length == 12) {
            for (int i = 0; i < Math.min(4, rows.size()); i++) {
                TextFile.Line row = rows.get(i);
                cameras.add("P" + i, () -> ofMatrix(file, row.numbers(12, "a projection matrix")));
            }
        } else {
            double[] all = rows.stream()
                    .flatMapToDouble(row -> Arrays.stream(row.numbers()))
                    .toArray();
            cameras.add(ofMatrix(file, all));
        }
    }

    /** Where a matrix has its skew, these have a second focal length. */
    private static boolean isIntrinsics(double[] n) {
        return Set.of(4, 8, 9, 12, 16, 18).contains(n.length)
                && Arrays.stream(n, 0, 4).allMatch(value -> value >= MIN_FOCAL_PIXELS)
                && Math.max(n[0] / n[1], n[1] / n[0]) < 2.1
                && Arrays.stream(n).skip(4).limit(1).allMatch(k1 -> Math.abs(k1) < 100);
    }

    /** Of three or four rows and columns. */
    private static CalibrationBuilder ofMatrix(TextFile file, double[] numbers) {
        if (numbers.length != 9 && numbers.length != 12 && numbers.length != 16) {
            throw new InputException(
                    file.name() + ": a camera matrix has 9 numbers, and this file has " + numbers.length
                            + ". Nor is it one line of 'fx fy cx cy' in pixels, with 0, 4, 5 or 8 coefficients after them");
        }
        if (numbers.length > 9 && numbers[0] < MIN_FOCAL_PIXELS) {
            throw new InputException(
                    file.name() + ": " + numbers[0] + " is no focal length in pixels; are these poses?");
        }
        return CalibrationBuilder.ofMatrix(
                file.name(), "pinhole", Arrays.copyOf(numbers, Math.min(12, numbers.length)));
    }

    private static boolean hasNoWords(TextFile.Line row) {
        return row.isNumeric() && !row.text().matches("(?is)(?!.*(nan|inf)).*[a-z]{3}.*");
    }

    /** A lens, then a size; or OCamCalib's two polynomials. */
    private static boolean isAnothersForm(List<TextFile.Line> rows) {
        return (rows.size() > 1
                        && rows.get(0).fields().size() > 4
                        && rows.get(1).fields().size() == 2)
                || OcamCalibration.fits(rows);
    }
}
