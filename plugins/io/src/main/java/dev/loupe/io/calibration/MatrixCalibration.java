package dev.loupe.io.calibration;

import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.CalibrationFormat;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.plugin.Part;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** A bare K. */
@Part(name = "matrix", doc = "A 3x3 camera matrix as nine numbers (K.txt).")
public final class MatrixCalibration implements CalibrationFormat {
    public MatrixCalibration() {}

    @Override
    public Optional<Calibration> read(TextFile file) {
        List<TextFile.Line> rows = new TextFile(file.name(), file.text().replaceAll("[\\[\\]]", " ")).rows();
        if (rows.isEmpty()
                || rows.size() > 3
                || !rows.stream().allMatch(MatrixCalibration::hasNoWords)
                || isDso(rows)) {
            return Optional.empty();
        }
        double[] numbers = rows.stream()
                .flatMapToDouble(row -> Arrays.stream(row.numbers()))
                .toArray();
        if (numbers.length != 9) {
            throw new InputException(
                    file.name() + ": a camera matrix has 9 numbers, and this file has " + numbers.length);
        }
        return Optional.of(Lens.ofMatrix(file.name(), "pinhole", numbers).calibration(file));
    }

    private static boolean hasNoWords(TextFile.Line row) {
        return row.isNumeric() && !row.text().matches("(?is)(?!.*(nan|inf)).*[a-z]{3}.*");
    }

    /** A lens, then a size. */
    private static boolean isDso(List<TextFile.Line> rows) {
        return rows.size() > 1
                && rows.get(0).fields().size() > 4
                && rows.get(1).fields().size() == 2;
    }

    @Override
    public List<String> usualNames() {
        return List.of("K.txt", "camera-intrinsics.txt");
    }
}
