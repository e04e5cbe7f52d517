package dev.loupe.runtime;

import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.InputException;
import dev.loupe.runtime.internal.footage.FootageRequest;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Consumer;

/** How to open an input. Immutable. */
public final class FootageSettings {
    private Optional<Calibration> calibration = Optional.empty();
    private OptionalDouble fieldOfView = OptionalDouble.empty();
    private double framesPerSecond = 10;
    private Optional<Path> mask = Optional.empty();
    private int first;
    private int end = Integer.MAX_VALUE;
    private OptionalInt reduction = OptionalInt.empty();
    private boolean fixCamera;
    private boolean refineCamera;
    private boolean looksBeside = true;
    private boolean masksFixedParts = true;
    private boolean insecure;
    private Optional<String> topic = Optional.empty();

    private int threads = Runtime.getRuntime().availableProcessors();

    private FootageSettings() {}

    /** All frames, with the calibration beside the input or else an estimated one, at a working resolution; ten a second if they have no times. */
    public static FootageSettings defaults() {
        return new FootageSettings();
    }

    private FootageSettings with(boolean valid, String rule, Consumer<FootageSettings> change) {
        if (!valid) {
            throw new InputException(rule);
        }
        FootageSettings copy = new FootageSettings();
        copy.calibration = calibration;
        copy.fieldOfView = fieldOfView;
        copy.framesPerSecond = framesPerSecond;
        copy.mask = mask;
        copy.first = first;
        copy.end = end;
        copy.reduction = reduction;
        copy.fixCamera = fixCamera;
        copy.refineCamera = refineCamera;
        copy.looksBeside = looksBeside;
        copy.masksFixedParts = masksFixedParts;
        copy.insecure = insecure;
        copy.topic = topic;
        copy.threads = threads;
        change.accept(copy);
        return copy;
    }

    public FootageSettings withCalibration(Calibration given) {
        return with(
                fieldOfView.isEmpty(),
                "give --camera or --fov, not both",
                copy -> copy.calibration = Optional.of(given));
    }

    /** In place of a calibration: the horizontal field of view of the upright frames, from which the estimate starts. */
    public FootageSettings withFieldOfView(double degrees) {
        return with(
                calibration.isEmpty() && degrees >= 1 && degrees <= 170,
                calibration.isPresent()
                        ? "give --camera or --fov, not both"
                        : "--fov must be from 1 to 170 degrees, not " + degrees,
                copy -> copy.fieldOfView = OptionalDouble.of(degrees));
    }

    /** Ignores a calibration in or beside the input. */
    public FootageSettings withEstimatedCamera() {
        return with(true, "", copy -> copy.looksBeside = false);
    }

    /** Holds the field of view, or the calibration, as it is given. */
    public FootageSettings withFixedCamera() {
        return with(!refineCamera, "give --fix-camera or --refine-camera, not both", copy -> copy.fixCamera = true);
    }

    /** Takes a calibration only as the start of the estimate. */
    public FootageSettings withRefinedCamera() {
        return with(!fixCamera, "give --fix-camera or --refine-camera, not both", copy -> copy.refineCamera = true);
    }

    /** The rate of images that have no times. */
    public FootageSettings withFramesPerSecond(double rate) {
        return with(
                rate >= 1e-6 && rate <= 1e6,
                "--fps must be a positive number, not " + rate,
                copy -> copy.framesPerSecond = rate);
    }

    /** One image, or a folder or video with one for each frame; what is black there is ignored. */
    public FootageSettings withMask(Path fileOrFolder) {
        return with(true, "", copy -> copy.mask = Optional.of(fileOrFolder));
    }

    /** Only the frames from {@code from} to before {@code to}, under their own indices and times. */
    public FootageSettings withFrames(int from, int to) {
        return with(
                from >= 0 && from < to,
                "--frames " + from + ":" + to + ": END is excluded, so it must be greater than FIRST",
                copy -> {
                    copy.first = from;
                    copy.end = to;
                });
    }

    /** Divides the width and height by a whole number; 1 keeps the full size. */
    public FootageSettings withReduction(int factor) {
        return with(
                factor >= 1,
                "--reduce must be 1 or more, not " + factor,
                copy -> copy.reduction = OptionalInt.of(factor));
    }

    /** Leaves unmasked what does not move with the world, such as a bonnet. */
    public FootageSettings withoutAutoMask() {
        return with(true, "", copy -> copy.masksFixedParts = false);
    }

    /** Takes an HTTPS server's certificate on trust. */
    public FootageSettings withInsecureConnection() {
        return with(true, "", copy -> copy.insecure = true);
    }

    /** The image topic of a bag. It is needed only if the bag has several cameras. */
    public FootageSettings withTopic(String name) {
        return with(
                !name.isBlank(),
                "--topic needs a name, such as /camera/image_raw",
                copy -> copy.topic = Optional.of(name));
    }

    /** The most threads that decoding may use; by default one for each core. */
    public FootageSettings withThreads(int count) {
        return with(count >= 1, "the number of threads must be 1 or more, not " + count, copy -> copy.threads = count);
    }

    FootageRequest request() {
        return new FootageRequest(
                calibration,
                fieldOfView,
                framesPerSecond,
                mask,
                first,
                end,
                reduction,
                fixCamera,
                refineCamera,
                looksBeside,
                masksFixedParts,
                insecure,
                topic,
                threads);
    }
}
