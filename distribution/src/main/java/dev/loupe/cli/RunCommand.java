package dev.loupe.cli;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.InputException;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.Pipeline;
import dev.loupe.runtime.RunSettings;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code loupe run}. */
@Command(name = "run", description = "Map a video, a folder of images or a KITTI sequence.")
final class RunCommand extends PluginCommand {
    @Parameters(paramLabel = "INPUT", description = "The video or folder.")
    private Path input = Path.of("");

    @Option(names = "--out", required = true, paramLabel = "DIR", description = "The folder for the results.")
    private Path out = Path.of("");

    @Option(
            names = "--camera",
            paramLabel = "FILE",
            description = "The calibration. Default: the one beside the input.")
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
        try (FrameSource source = loupe.openInput(input, framesPerSecond)) {
            CameraModel camera = loupe.camera(calibration(loupe, source), source.width(), source.height());
            FrameSource range = new FrameRange(source, frames);
            return new Mapping(loupe, pipeline, settings, out(), err()).run(range, camera, OutputFolder.open(out));
        }
    }

    private Calibration calibration(Loupe loupe, FrameSource source) {
        if (fieldOfView != null) {
            if (calibrationFile != null || !(fieldOfView >= 1 && fieldOfView <= 170)) {
                throw new InputException(
                        calibrationFile != null
                                ? "give --camera or --fov, not both"
                                : "--fov must be from 1 to 170 degrees, not " + fieldOfView);
            }
            return IdealCamera.of(source.width(), source.height(), fieldOfView);
        }
        if (calibrationFile != null) {
            return loupe.readCalibration(calibrationFile);
        }
        Path found = loupe.findCalibration(input)
                .orElseThrow(() -> new InputException("no calibration lies beside " + input
                        + ": name one with --camera FILE, or give the horizontal field of view with --fov DEGREES"));
        err().println("using the calibration " + found);
        return loupe.readCalibration(found);
    }
}
