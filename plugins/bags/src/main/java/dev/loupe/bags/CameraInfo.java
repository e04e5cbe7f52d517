package dev.loupe.bags;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.TextFile;
import dev.loupe.io.calibration.OpenCvCalibration;
import java.nio.BufferUnderflowException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The calibration that a bag publishes beside an image topic. */
final class CameraInfo {
    private static final Pattern RECTIFIED = Pattern.compile(".*[/_]rect(ified)?(_[^/]*)?");

    private CameraInfo() {}

    /** By ROS's convention it is {@code camera_info} in the image's namespace. Some drivers put it below the image's topic. */
    static Optional<Calibration> of(Path file, Bag bag, String imageTopic) {
        String image = imageTopic.replaceFirst("/compressed$", "");
        return Stream.of(image + "/camera_info", image.replaceFirst("[^/]*$", "camera_info"))
                .flatMap(name -> bag.topics().stream()
                        .filter(topic ->
                                topic.name().equals(name) && topic.type().equals("sensor_msgs/CameraInfo")))
                .findFirst()
                .flatMap(topic -> {
                    String origin = topic.name() + " in " + file;
                    try (Bag.Messages messages = bag.read(topic.name())) {
                        return messages.next()
                                .flatMap(first -> read(
                                        origin,
                                        first.fields(),
                                        RECTIFIED.matcher(image).matches()));
                    } catch (BufferUnderflowException e) {
                        throw new InputException(
                                origin + ": the message is cut short; give --camera FILE or --fov DEGREES", e);
                    }
                });
    }

    /** The message has the keys of ROS's calibration files, so their reader applies the models, the binning and the region. */
    private static Optional<Calibration> read(String origin, Fields fields, boolean rectified) {
        Map<String, Object> keys = new LinkedHashMap<>();
        fields.header();
        long height = fields.uint32();
        long width = fields.uint32();
        if (width > 0 && height > 0) {
            keys.put("image_width", width);
            keys.put("image_height", height);
        }
        String model = fields.string();
        double[] distortion = fields.doubles(fields.uint32());
        double[] matrix = fields.doubles(9);
        fields.doubles(9);
        double[] projection = fields.doubles(12);
        // Rectified images have no distortion, and the projection's focal length.
        boolean projected = rectified && projection[0] != 0;
        if (!projected && matrix[0] == 0) {
            // So a driver says that its camera was never calibrated.
            return Optional.empty();
        }
        keys.put(
                "camera_matrix",
                projected
                        ? IntStream.range(0, 9)
                                .mapToDouble(i -> projection[i / 3 * 4 + i % 3])
                                .toArray()
                        : matrix);
        keys.put("distortion_model", rectified ? "plumb_bob" : model);
        keys.put("distortion_coefficients", rectified || distortion.length == 0 ? new double[4] : distortion);
        keys.put("binning_x", fields.uint32());
        keys.put("binning_y", fields.uint32());
        keys.put(
                "roi",
                Map.of(
                        "x_offset",
                        fields.uint32(),
                        "y_offset",
                        fields.uint32(),
                        "height",
                        fields.uint32(),
                        "width",
                        fields.uint32()));
        return new OpenCvCalibration()
                .read(new TextFile(origin, new ObjectMapper().valueToTree(keys).toString()));
    }
}
