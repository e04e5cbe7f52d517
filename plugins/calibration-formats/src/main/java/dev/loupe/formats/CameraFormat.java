package dev.loupe.formats;

import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.CalibrationFormat;
import dev.loupe.api.input.TextFile;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** The steps that the formats share: recognise a file, collect its cameras, and make one calibration of them. */
abstract class CameraFormat implements CalibrationFormat {
    /** For a format that only the reading itself can recognise. */
    static final Predicate<TextFile> ANY_TEXT = file -> true;

    private final Predicate<TextFile> recognises;
    private final List<String> usualNames;

    CameraFormat(Predicate<TextFile> recognises, String... usualNames) {
        this.recognises = recognises;
        this.usualNames = List.of(usualNames);
    }

    static Predicate<TextFile> textWith(String regex) {
        return file -> Pattern.compile(regex).matcher(file.text()).find();
    }

    static Predicate<TextFile> jsonWith(String keyRegex) {
        return textWith("\"(" + keyRegex + ")\"").and(Documents::looksLikeJson);
    }

    static Predicate<TextFile> yamlWith(String topLevelKeyRegex) {
        return textWith("(?m)^[\"']?(" + topLevelKeyRegex + ")[\"']?\\h*:");
    }

    /** Adds the file's cameras, or none if it turns out to be of another kind. */
    abstract void addCameras(TextFile file, CameraList cameras);

    @Override
    public final Optional<Calibration> read(TextFile file) {
        CameraList cameras = new CameraList();
        if (recognises.test(file)) {
            addCameras(file, cameras);
        }
        return cameras.found(file.name());
    }

    @Override
    public final List<String> usualNames() {
        return usualNames;
    }
}
