package dev.loupe.io;

import com.drew.imaging.ImageMetadataReader;
import com.drew.imaging.ImageProcessingException;
import com.drew.metadata.Directory;
import com.drew.metadata.Metadata;
import com.drew.metadata.exif.ExifDirectoryBase;
import com.drew.metadata.exif.ExifIFD0Directory;
import com.drew.metadata.exif.ExifSubIFDDirectory;
import com.drew.metadata.xmp.XmpDirectory;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.CameraTag;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.opencv.core.Size;

/** What a photo's EXIF and XMP say of its camera. */
final class PhotoTags {
    /** The millimetres in each value of FocalPlaneResolutionUnit. */
    private static final Map<Integer, Double> UNITS = Map.of(2, 25.4, 3, 10.0, 4, 1.0, 5, 0.001);

    private static final List<Integer> DEVICE_TAGS = List.of(
            ExifDirectoryBase.TAG_MAKE,
            ExifDirectoryBase.TAG_MODEL,
            ExifDirectoryBase.TAG_FOCAL_LENGTH,
            ExifDirectoryBase.TAG_35MM_FILM_EQUIV_FOCAL_LENGTH);

    private final Metadata metadata;

    PhotoTags(Path file) {
        metadata = metadataOf(file);
    }

    /** Tags that cannot be read count as none. */
    private static Metadata metadataOf(Path file) {
        try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
            return ImageMetadataReader.readMetadata(in, Files.size(file));
        } catch (ImageProcessingException | IOException | RuntimeException none) {
            return new Metadata();
        }
    }

    /**
     * {@code stored} is the picture's size before EXIF turns it upright. A HEIF photo has its own turn, and its size is
     * upright.
     */
    CameraTag describe(int frame, Size stored) {
        boolean sideways = number(ExifDirectoryBase.TAG_ORIENTATION) >= 5
                && !metadata.containsDirectoryOfType(com.drew.metadata.heif.HeifDirectory.class);
        int width = (int) (sideways ? stored.height : stored.width);
        int height = (int) (sideways ? stored.width : stored.height);
        NominalLens lens = new NominalLens(width, height);
        StringBuilder device = new StringBuilder();
        for (int tag : DEVICE_TAGS) {
            device.append(holder(tag).map(directory -> directory.getString(tag)).orElse(""))
                    .append('|');
        }
        Optional<Calibration> panorama = isPanorama() ? lens.panorama("its XMP projection tag") : Optional.empty();
        double equivalent = number(ExifDirectoryBase.TAG_35MM_FILM_EQUIV_FOCAL_LENGTH);
        Optional<Calibration> calibration = panorama.or(
                        () -> lens.ofEquivalent("its EXIF 35 mm focal length", equivalent))
                .or(() -> lens.of("its EXIF focal length and sensor size", "pinhole", focalBySensor(stored)));
        return new CameraTag(frame, device.append(lens).toString(), width, height, calibration);
    }

    boolean isTurned() {
        return number(ExifDirectoryBase.TAG_ORIENTATION) > 1;
    }

    private boolean isPanorama() {
        return metadata.getDirectoriesOfType(XmpDirectory.class).stream()
                .flatMap(xmp -> xmp.getXmpProperties().entrySet().stream())
                .anyMatch(property -> property.getKey().endsWith(":ProjectionType")
                        && "equirectangular".equalsIgnoreCase(property.getValue()));
    }

    /** The resolution is that of the picture as it was taken, which may since have been resized. */
    private double focalBySensor(Size stored) {
        double taken = Math.max(
                number(ExifDirectoryBase.TAG_EXIF_IMAGE_WIDTH), number(ExifDirectoryBase.TAG_EXIF_IMAGE_HEIGHT));
        return number(ExifDirectoryBase.TAG_FOCAL_LENGTH)
                * number(ExifDirectoryBase.TAG_FOCAL_PLANE_X_RESOLUTION)
                / UNITS.getOrDefault((int) number(ExifDirectoryBase.TAG_FOCAL_PLANE_RESOLUTION_UNIT), 25.4)
                * (taken > 0 ? Math.max(stored.width, stored.height) / taken : 1);
    }

    private double number(int tag) {
        return holder(tag).map(directory -> directory.getDoubleObject(tag)).orElse(Double.NaN);
    }

    private Optional<Directory> holder(int tag) {
        return Stream.<Directory>concat(
                        metadata.getDirectoriesOfType(ExifIFD0Directory.class).stream(),
                        metadata.getDirectoriesOfType(ExifSubIFDDirectory.class).stream())
                .filter(directory -> directory.containsTag(tag))
                .findFirst();
    }
}
