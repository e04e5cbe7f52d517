package dev.loupe.cli;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.InputException;
import dev.loupe.api.output.CameraReport;
import dev.loupe.cli.calibrate.BoardSearch;
import dev.loupe.cli.calibrate.Chessboard;
import dev.loupe.cli.calibrate.LensFit;
import dev.loupe.runtime.Footage;
import dev.loupe.runtime.FootageSettings;
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.RunOutcome;
import dev.loupe.runtime.RunSettings;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Point;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "calibrate",
        description = "Calibrate a camera from ordinary footage, or with --board from pictures of a chessboard.")
final class CalibrateCommand extends PluginCommand {
    private static final double MAX_GOOD_ERROR_PIXELS = 1;

    /** No file is written whose focal length is uncertain by more than this share. */
    private static final double MAX_FOCAL_SIGMA = 0.12;

    @Parameters(paramLabel = "INPUT", description = "A folder of photos, or a video.")
    private String input = "";

    @Option(
            names = "--board",
            paramLabel = "COLSxROWS",
            description = "The board's inner corners, such as 9x6. Default: no board.")
    private @Nullable String board;

    @Option(names = "--fisheye", description = "With --board: fit a fisheye, not a pinhole with distortion.")
    private boolean fisheye;

    @Mixin
    private TopicOption topic = new TopicOption();

    @Option(names = "--out", required = true, paramLabel = "FILE", description = "The camera JSON to write.")
    private Path out = Path.of("");

    @Override
    int call(Loupe loupe) {
        if (board == null && fisheye) {
            throw new InputException(
                    "--fisheye needs --board; without a board the footage decides between a pinhole and a fisheye");
        }
        return board == null
                ? fromFootage(loupe, OutputFile.open(out))
                : fromBoard(loupe, Chessboard.parse(board), OutputFile.open(out));
    }

    /** A calibration beside the input is ignored, since a new one is wanted. */
    private int fromFootage(Loupe loupe, OutputFile file) {
        RunOutcome outcome;
        Interrupts interrupts = new Interrupts();
        try (interrupts;
                Footage footage = loupe.openFootage(input, uncalibrated(), err()::println)) {
            ProgressDisplay progress =
                    new ProgressDisplay(err(), footage.frames().frameCount(), null, Optional.empty());
            outcome = loupe.run(loupe.pipeline("general", List.of()), footage, RunSettings.defaults(), progress);
            progress.finish();
        }
        if (outcome.failure().isPresent()) {
            throw outcome.failure().get();
        }
        CameraReport camera = outcome.result().calibration().orElseThrow();
        if (Interrupts.signalled()) {
            err().println("stopped; " + out + " is not written");
            return ExitStatus.FAILED;
        }
        if (outcome.whyNoTrajectory().isPresent() || camera.estimate().focalSigma() > MAX_FOCAL_SIGMA) {
            String flat =
                    "the footage does not show the focal length; turn and tilt the camera while it moves, or use a chessboard";
            err().println("loupe: no calibration: " + outcome.whyNoTrajectory().orElse(flat));
            return ExitStatus.NO_TRAJECTORY;
        }
        write(file, camera.estimate().calibration().values());
        out().println(Mapping.describe(camera) + "; wrote " + out);
        return ExitStatus.DONE;
    }

    private FootageSettings uncalibrated() {
        return topic.applyTo(FootageSettings.defaults().withEstimatedCamera());
    }

    private static void write(OutputFile file, Map<String, Object> camera) {
        file.writeText(new ObjectMapper().valueToTree(camera).toPrettyString() + "\n");
    }

    private int fromBoard(Loupe loupe, Chessboard chessboard, OutputFile file) {
        LensFit fit;
        try (FrameSource source = !isGiven("--topic")
                ? loupe.openInput(input, 1)
                : loupe.openFootage(input, uncalibrated().withReduction(1).withoutAutoMask(), notice -> {})
                        .frames()) {
            List<List<Point>> views = new BoardSearch(chessboard, err()::println).views(source);
            fit = LensFit.of(chessboard, views, source.width(), source.height(), fisheye);
        }
        loupe.camera(new Calibration("the fitted camera", fit.camera()), fit.width(), fit.height(), err()::println);
        write(file, fit.camera());
        String error = String.format(Locale.ROOT, "a reprojection error of %.3f px (RMS)", fit.error());
        out().println("calibrated from " + fit.views() + " views with " + error + "; wrote " + out);
        if (fit.error() > MAX_GOOD_ERROR_PIXELS) {
            err().println("warning: that error is large; use a flat board and sharp pictures"
                    + (fisheye ? "" : ", and --fisheye for a very wide lens"));
        }
        return ExitStatus.DONE;
    }
}
