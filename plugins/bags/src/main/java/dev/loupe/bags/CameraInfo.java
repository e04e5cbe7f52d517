package dev.loupe.bags;

import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.InputException;
import dev.loupe.toolkit.calibration.CalibrationBuilder;
import java.nio.BufferUnderflowException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;

/** The calibration that a bag publishes beside an image topic. */
final class CameraInfo {
    private static final Pattern RECTIFIED = Pattern.compile(".*[/_]rect(ified)?(_[^/]*)?");

    private CameraInfo() {}

    /** By ROS's convention it is {@code camera_info} in the image's namespace. Some drivers put it below the image. */
    static Optional<Calibration> of(Bag bag, String imageTopic) {
        String image = imageTopic.replaceFirst("/compressed$", "");
        for (String name : List.of(image + "/camera_info", image.replaceFirst("[^/]*$", "camera_info"))) {
            if (bag.topics().stream()
                    .anyMatch(topic -> topic.name().equals(name) && topic.type().equals("sensor_msgs/CameraInfo"))) {
                String origin = name + " in " + bag.path();
                boolean rectified = RECTIFIED.matcher(image).matches();
                try (Bag.Messages messages = bag.read(Set.of(name))) {
                    return messages.next().flatMap(first -> read(origin, first.fields(), rectified));
                } catch (BufferUnderflowException e) {
                    throw new InputException(
                            origin + ": the message is cut short; give --camera FILE or --fov DEGREES", e);
                }
            }
        }
        return Optional.empty();
    }

    private static Optional<Calibration> read(String origin, Fields fields, boolean rectified) {
        fields.header();
        double height = fields.uint32();
        double width = fields.uint32();
        String named = fields.string();
        double[] distortion = fields.doubles(fields.uint32());
        double[] matrix = fields.doubles(9);
        // The rectifying rotation.
        fields.doubles(9);
        double[] projection = fields.doubles(12);
        // Rectified images have no distortion, and the projection's focal length.
        double[] k = rectified && projection[0] != 0 ? projection : matrix;
        double[] coefficients = rectified || distortion.length == 0 ? new double[4] : distortion;
        if (k[0] == 0) {
            // So a driver says that its camera was never calibrated.
            return Optional.empty();
        }
        if (!DoubleStream.concat(Arrays.stream(k), Arrays.stream(coefficients)).allMatch(Double::isFinite)) {
            throw new InputException(origin + ": its camera matrix or its distortion has a value that is no number");
        }
        CalibrationBuilder lens = CalibrationBuilder.ofMatrix(origin, rectified ? "pinhole" : model(origin, named), k)
                .distortion(coefficients);
        if (!rectified && named.isEmpty() && distortion.length == 4) {
            lens.notice(origin + ": four distortion coefficients with no model are read as k1, k2, p1, p2."
                    + " If they are a fisheye's, give --camera FILE");
        }
        if (width > 0 && height > 0) {
            lens.size(width, height);
        }
        return Optional.of(inRegion(lens, fields).build());
    }

    private static String model(String origin, String named) {
        return switch (named) {
            case "", "plumb_bob", "rational_polynomial", "radtan" -> "pinhole";
            case "equidistant", "fisheye", "kannala_brandt" -> "fisheye";
            default ->
                throw new InputException(origin + ": distortion_model '" + named
                        + "' is not supported; calibrate as plumb_bob, rational_polynomial or equidistant");
        };
    }

    /** The lens is given for the whole sensor, of which the images show a region with binned pixels. */
    private static CalibrationBuilder inRegion(CalibrationBuilder lens, Fields fields) {
        double binsAcross = fields.uint32();
        double binsDown = fields.uint32();
        double left = fields.uint32();
        double top = fields.uint32();
        double height = fields.uint32();
        double width = fields.uint32();
        if (width > 0 || height > 0) {
            lens.crop(left, top, width, height);
        }
        return lens.bin(binsAcross, binsDown);
    }
}
