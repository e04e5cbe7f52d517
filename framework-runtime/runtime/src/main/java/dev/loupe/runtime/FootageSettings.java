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
    private final FootageRequest request;

    private FootageSettings(FootageRequest request) {
        this.request = request;
    }

    /** All frames at a working size, ten a second if untimed, with the calibration beside the input or an estimate. */
    public static FootageSettings defaults() {
        return new FootageSettings(new FootageRequest());
    }

    private FootageSettings with(Consumer<FootageRequest> change) {
        FootageRequest copy = request.copy();
        change.accept(copy);
        return new FootageSettings(copy);
    }

    private static void require(boolean valid, String rule) {
        if (!valid) {
            throw new InputException(rule);
        }
    }

    public FootageSettings withCalibration(Calibration given) {
        require(request.fieldOfView.isEmpty(), "give --camera or --fov, not both");
        return with(copy -> copy.calibration = Optional.of(given));
    }

    /** In place of a calibration: the upright frames' horizontal field of view, from which the estimate starts. */
    public FootageSettings withFieldOfView(double degrees) {
        require(request.calibration.isEmpty(), "give --camera or --fov, not both");
        require(degrees >= 1 && degrees <= 360, "--fov must be from 1 to 360 degrees, not " + degrees);
        return with(copy -> copy.fieldOfView = OptionalDouble.of(degrees));
    }

    /** Ignores a calibration in or beside the input. */
    public FootageSettings withEstimatedCamera() {
        return with(copy -> copy.looksBeside = false);
    }

    /** Holds the field of view, or the calibration, as it is given. */
    public FootageSettings withFixedCamera() {
        require(!request.refineCamera, "give --fix-camera or --refine-camera, not both");
        return with(copy -> copy.fixCamera = true);
    }

    /** Takes a calibration only as the start of the estimate. */
    public FootageSettings withRefinedCamera() {
        require(!request.fixCamera, "give --fix-camera or --refine-camera, not both");
        return with(copy -> copy.refineCamera = true);
    }

    /** The rate of images that have no times. */
    public FootageSettings withFramesPerSecond(double rate) {
        require(rate >= 1e-6 && rate <= 1e6, "--fps must be a positive number, not " + rate);
        return with(copy -> copy.framesPerSecond = rate);
    }

    /** One image, or a folder or video with one for each frame; what is black there is ignored. */
    public FootageSettings withMask(Path fileOrFolder) {
        return with(copy -> copy.mask = Optional.of(fileOrFolder));
    }

    /** Only the frames from {@code from} to before {@code to}, under their own indices and times. */
    public FootageSettings withFrames(int from, int to) {
        require(
                from >= 0 && from < to,
                "--frames " + from + ":" + to + ": END is excluded, so it must be greater than FIRST");
        return with(copy -> {
            copy.first = from;
            copy.end = to;
        });
    }

    /** Divides the width and height by a whole number; 1 keeps the full size. */
    public FootageSettings withReduction(int factor) {
        require(factor >= 1, "--reduce must be 1 or more, not " + factor);
        return with(copy -> copy.reduction = OptionalInt.of(factor));
    }

    /** Leaves unmasked and uncropped what does not move with the world, such as a bonnet or a still surround. */
    public FootageSettings withoutAutoMask() {
        return with(copy -> copy.masksFixedParts = false);
    }

    /** Takes an HTTPS server's certificate on trust. */
    public FootageSettings withInsecureConnection() {
        return with(copy -> copy.insecure = true);
    }

    /** The image topic of a bag. It is needed only if the bag has several cameras. */
    public FootageSettings withTopic(String name) {
        require(!name.isBlank(), "--topic needs a name, such as /camera/image_raw");
        return with(copy -> copy.topic = Optional.of(name));
    }

    /** The most threads that decoding may use; by default one for each core. */
    public FootageSettings withThreads(int count) {
        require(count >= 1, "the number of threads must be 1 or more, not " + count);
        return with(copy -> copy.threads = count);
    }

    FootageRequest request() {
        return request;
    }
}
