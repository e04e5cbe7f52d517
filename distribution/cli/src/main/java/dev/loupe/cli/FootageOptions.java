package dev.loupe.cli;

import dev.loupe.api.input.InputException;
import dev.loupe.runtime.FootageSettings;
import dev.loupe.runtime.Loupe;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say how to read an input. */
final class FootageOptions {
    private static final Pattern RANGE = Pattern.compile("(\\d{0,9}):(\\d{0,9})");

    @Option(
            names = "--camera",
            paramLabel = "FILE",
            description =
                    "The calibration; FILE#NAME picks one of several cameras. Default: the one beside the input, or else an estimate.")
    private @Nullable Path calibration;

    @Option(
            names = "--fov",
            paramLabel = "DEGREES",
            description = "The horizontal field of view from which the estimate of the camera starts, up to 360.")
    private @Nullable Double fieldOfView;

    @Option(names = "--fix-camera", description = "Hold the --fov instead of estimating the camera.")
    private boolean fixCamera;

    @Option(names = "--refine-camera", description = "Take the calibration only as the start of an estimate.")
    private boolean refineCamera;

    @Option(
            names = "--mask",
            paramLabel = "FILE|DIR",
            description = "One image, or a folder with one for each frame; what is black is ignored.")
    private @Nullable Path mask;

    @Option(
            names = "--no-auto-mask",
            description = "Do not look for parts of the image that stay fixed, such as a bonnet or a still surround.")
    private boolean noAutoMask;

    @Option(names = "--insecure", description = "Do not verify an HTTPS server's certificate.")
    private boolean insecure;

    @Mixin
    private TopicOption topic = new TopicOption();

    @Option(names = "--frames", paramLabel = "FIRST:END", description = "Only these frames; END is excluded.")
    private String frames = ":";

    @Option(names = "--fps", paramLabel = "N", description = "The rate of images that have no times. Default: 10.")
    private double framesPerSecond = 10;

    @Option(
            names = "--reduce",
            paramLabel = "N",
            description = "Divide the frames' width and height by N; 1 keeps them. Default: to about a megapixel.")
    private @Nullable Integer reduction;

    FootageSettings settings(Loupe loupe) {
        java.util.regex.Matcher range = RANGE.matcher(frames);
        if (!range.matches()) {
            throw new InputException("--frames " + frames + ": expected FIRST:END, such as 100:400");
        }
        FootageSettings settings = FootageSettings.defaults()
                .withFramesPerSecond(framesPerSecond)
                .withFrames(
                        range.group(1).isEmpty() ? 0 : Integer.parseInt(range.group(1)),
                        range.group(2).isEmpty() ? Integer.MAX_VALUE : Integer.parseInt(range.group(2)));
        settings = fieldOfView == null ? settings : settings.withFieldOfView(fieldOfView);
        settings = calibration == null ? settings : settings.withCalibration(loupe.readCalibration(calibration));
        settings = fixCamera ? settings.withFixedCamera() : settings;
        settings = refineCamera ? settings.withRefinedCamera() : settings;
        settings = noAutoMask ? settings.withoutAutoMask() : settings;
        settings = insecure ? settings.withInsecureConnection() : settings;
        settings = topic.applyTo(settings);
        settings = mask == null ? settings : settings.withMask(mask);
        return reduction == null ? settings : settings.withReduction(reduction);
    }

    /** Only after {@link #settings}, which checks it. */
    String frames() {
        return frames;
    }

    double framesPerSecond() {
        return framesPerSecond;
    }
}
