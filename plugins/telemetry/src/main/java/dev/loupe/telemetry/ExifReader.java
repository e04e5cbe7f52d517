package dev.loupe.telemetry;

import com.drew.lang.GeoLocation;
import com.drew.metadata.exif.GpsDirectory;
import dev.loupe.api.input.InputException;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.telemetry.Sensor;
import dev.loupe.api.telemetry.SensorLog;
import dev.loupe.api.telemetry.TelemetryReader;
import dev.loupe.io.input.PhotoTags;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Each photo's fix, at its frame's time. */
@Part(name = "exif", doc = "The GPS in the EXIF tags of a folder of photos.")
public final class ExifReader implements TelemetryReader {
    public ExifReader() {}

    @Override
    public List<SensorLog> find(Path input, Context context) {
        if (!Files.isDirectory(input)) {
            return List.of();
        }
        SensorLog.Builder fixes = SensorLog.builder(Sensor.GPS, "the EXIF tags in " + input);
        try (Stream<Path> files = Files.list(input)) {
            files.filter(file ->
                            String.valueOf(file.getFileName()).matches("(?is)[^.].*\\.(jpe?g|hei[cf]|hif|tiff?|webp)"))
                    .sorted()
                    .forEach(photo -> tagsOf(photo).ifPresent(tags -> {
                        GeoLocation place = tags.getGeoLocation();
                        // A void measurement is the last known place, which may be far away.
                        if (place != null && !"V".equals(tags.getString(GpsDirectory.TAG_STATUS))) {
                            context.timeOfImage(String.valueOf(photo.getFileName()))
                                    .ifPresent(time ->
                                            fixes.add(time, place.getLatitude(), place.getLongitude(), altitude(tags)));
                        }
                    }));
        } catch (IOException e) {
            throw InputException.of(input, e);
        }
        return Stream.of(fixes.build()).filter(log -> log.size() > 0).toList();
    }

    private static double altitude(GpsDirectory tags) {
        boolean belowTheSea = Objects.equals(tags.getInteger(GpsDirectory.TAG_ALTITUDE_REF), 1);
        return Objects.requireNonNullElse(tags.getDoubleObject(GpsDirectory.TAG_ALTITUDE), Double.NaN)
                * (belowTheSea ? -1 : 1);
    }

    private static Optional<GpsDirectory> tagsOf(Path photo) {
        return Optional.ofNullable(PhotoTags.metadataOf(photo).getFirstDirectoryOfType(GpsDirectory.class));
    }
}
