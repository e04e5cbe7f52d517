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
        if (rows.isEmpty() || rows.size() > 3 || !rows.stream().allMatch(TextFile.Line::isNumeric)) {
            return Optional.empty();
        }
        double[] numbers = rows.stream()
                .flatMapToDouble(row -> Arrays.stream(row.numbers()))
                .toArray();
        if (numbers.length != 9) {
            throw new InputException(
                    file.name() + ": a camera matrix has 9 numbers, and this file has " + numbers.length);
        }
        return Optional.of(Intrinsics.ofMatrix(file, numbers));
    }

    @Override
    public List<String> usualNames() {
        return List.of("K.txt");
    }
}
