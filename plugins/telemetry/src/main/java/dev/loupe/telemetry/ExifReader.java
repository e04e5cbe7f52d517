package dev.loupe.telemetry;

import com.drew.imaging.ImageMetadataReader;
import com.drew.imaging.ImageProcessingException;
import com.drew.lang.GeoLocation;
import com.drew.metadata.exif.GpsDirectory;
import dev.loupe.api.input.InputException;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.telemetry.Sensor;
import dev.loupe.api.telemetry.SensorLog;
import dev.loupe.api.telemetry.TelemetryReader;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Each photo's fix, at its frame's time. */
@Part(name = "exif", doc = "The GPS in the EXIF tags of a folder of photos.")
public final class ExifReader implements TelemetryReader {
    @Override
    public List<SensorLog> find(Path input, Context context) {
        if (!Files.isDirectory(input)) {
            return List.of();
        }
        SensorLog.Builder fixes = SensorLog.builder(Sensor.GPS, "the EXIF tags in " + input);
        try (Stream<Path> files = Files.list(input)) {
            for (Path photo : files.sorted().toList()) {
                addFix(photo, context, fixes);
            }
        } catch (IOException e) {
            throw InputException.of(input, e);
        }
        SensorLog log = fixes.build();
        return log.size() > 0 ? List.of(log) : List.of();
    }

    private static void addFix(Path photo, Context context, SensorLog.Builder fixes) {
        String name = String.valueOf(photo.getFileName());
        GpsDirectory tags = name.matches("(?is)[^.].*\\.(jpe?g|hei[cf]|hif|tiff?|webp)") ? tagsOf(photo) : null;
        // A void measurement is the last known place, which may be far away.
        if (tags == null || tags.getGeoLocation() == null || "V".equals(tags.getString(GpsDirectory.TAG_STATUS))) {
            return;
        }
        GeoLocation place = tags.getGeoLocation();
        context.timeOfImage(name)
                .ifPresent(time -> fixes.add(time, place.getLatitude(), place.getLongitude(), altitude(tags)));
    }

    private static double altitude(GpsDirectory tags) {
        boolean belowTheSea = Objects.equals(tags.getInteger(GpsDirectory.TAG_ALTITUDE_REF), 1);
        return Objects.requireNonNullElse(tags.getDoubleObject(GpsDirectory.TAG_ALTITUDE), Double.NaN)
                * (belowTheSea ? -1 : 1);
    }

    /** Tags that cannot be read count as none. */
    private static @Nullable GpsDirectory tagsOf(Path photo) {
        try (InputStream in = new BufferedInputStream(Files.newInputStream(photo))) {
            return ImageMetadataReader.readMetadata(in, Files.size(photo)).getFirstDirectoryOfType(GpsDirectory.class);
        } catch (ImageProcessingException | IOException | RuntimeException none) {
            return null;
        }
    }
}
