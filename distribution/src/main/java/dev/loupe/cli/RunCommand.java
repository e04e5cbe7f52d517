package dev.loupe.cli;

import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.InputException;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.runtime.Footage;
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.Pipeline;
import dev.loupe.runtime.RunSettings;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code loupe run}. */
@Command(name = "run", description = "Map a video, a folder of images, a KITTI sequence or a rig's folder.")
final class RunCommand extends PluginCommand {
    @Parameters(paramLabel = "INPUT", description = "The video or folder.")
    private Path input = Path.of("");

    @Option(names = "--out", required = true, paramLabel = "DIR", description = "The folder for the results.")
    private Path out = Path.of("");

    @Option(
            names = "--camera",
            paramLabel = "FILE",
            description = "The calibration; FILE#NAME picks one of several cameras. Default: the one beside the input.")
    private @Nullable Path calibrationFile;

    @Option(
            names = "--fov",
            paramLabel = "DEGREES",
            description = "The horizontal field of view, in place of a calibration.")
    private @Nullable Double fieldOfView;

    @Option(
            names = "--camera-height",
            paramLabel = "METRES",
            description = "The height above the road, for the pipeline's scaleCorrector.")
    private @Nullable Double cameraHeight;

    @Option(names = "--frames", paramLabel = "FIRST:END", description = "Only these frames; END is excluded.")
    private String frames = ":";

    @Option(names = "--fps", paramLabel = "N", description = "The rate of images that have no times. Default: 10.")
    private double framesPerSecond = 10;

    @Mixin
    private PipelineOptions options = new PipelineOptions();

    @Override
    int call(Loupe loupe) {
        Pipeline pipeline = options.pipeline(loupe, cameraHeight != null);
        RunSettings settings =
                cameraHeight == null ? options.settings() : options.settings().withCameraHeight(cameraHeight);
        if (!(framesPerSecond > 0 && Double.isFinite(framesPerSecond))) {
            throw new InputException("--fps must be a positive number, not " + framesPerSecond);
        }
        try (Footage footage = fieldOfView == null
                ? loupe.openFootage(input, calibration(loupe), framesPerSecond, err()::println)
                : openUncalibrated(loupe, fieldOfView)) {
            FrameSource range = new FrameRange(footage.frames(), frames);
            return new Mapping(loupe, pipeline, settings, out(), err())
                    .run(range, footage.camera(), OutputFolder.open(out));
        }
    }

    private Footage openUncalibrated(Loupe loupe, double degrees) {
        if (calibrationFile != null || !(degrees >= 1 && degrees <= 170)) {
            throw new InputException(
                    calibrationFile != null
                            ? "give --camera or --fov, not both"
                            : "--fov must be from 1 to 170 degrees, not " + degrees);
        }
        FrameSource source = loupe.openInput(input, framesPerSecond);
        return new Footage(
                source,
                loupe.camera(
                        IdealCamera.of(source.width(), source.height(), degrees), source.width(), source.height()));
    }

    private Calibration calibration(Loupe loupe) {
        if (calibrationFile != null) {
            return loupe.readCalibration(calibrationFile);
        }
        Optional<Path> found = loupe.findCalibration(input);
        if (found.isEmpty()) {
            // What is wrong with the input itself comes first.
            loupe.openInput(input, framesPerSecond).close();
            throw new InputException("no calibration lies beside " + input
                    + ": name one with --camera FILE, or give the horizontal field of view with --fov DEGREES");
        }
        err().println("using the calibration " + found.get());
        return loupe.readCalibration(found.get());
    }
}
