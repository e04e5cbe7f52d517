package dev.loupe.cli;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.FrameSource;
import dev.loupe.cli.calibrate.BoardSearch;
import dev.loupe.cli.calibrate.Chessboard;
import dev.loupe.cli.calibrate.LensFit;
import dev.loupe.runtime.Loupe;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code loupe calibrate}. */
@Command(
        name = "calibrate",
        description = "Calibrate a camera from photos or a video of a chessboard, seen at different tilts.")
final class CalibrateCommand extends PluginCommand {
    private static final double POOR_PIXELS = 1;

    @Parameters(paramLabel = "INPUT", description = "A folder of photos, or a video.")
    private String input = "";

    @Option(
            names = "--board",
            required = true,
            paramLabel = "COLSxROWS",
            description = "The board's inner corners, such as 9x6.")
    private String board = "";

    @Option(names = "--fisheye", description = "Fit a fisheye, not a pinhole with distortion.")
    private boolean fisheye;

    @Option(names = "--out", required = true, paramLabel = "FILE", description = "The camera JSON to write.")
    private Path out = Path.of("");

    @Override
    int call(Loupe loupe) throws IOException {
        Chessboard chessboard = Chessboard.parse(board);
        OutputFile file = OutputFile.open(out);
        LensFit fit;
        try (FrameSource source = loupe.openInput(input, 1)) {
            fit = LensFit.of(
                    chessboard,
                    new BoardSearch(chessboard, err()::println).views(source),
                    source.width(),
                    source.height(),
                    fisheye);
        }
        loupe.camera(new Calibration("the fitted camera", fit.camera()), fit.width(), fit.height(), err()::println);
        file.writeText(
                text -> text.write(new ObjectMapper().valueToTree(fit.camera()).toPrettyString() + "\n"));
        out().println(String.format(
                Locale.ROOT,
                "calibrated from %d views with a reprojection error of %.3f px (RMS); wrote %s",
                fit.views(),
                fit.error(),
                out));
        if (fit.error() > POOR_PIXELS) {
            err().println("warning: that error is large; use a flat board and sharp pictures"
                    + (fisheye ? "" : ", and --fisheye for a very wide lens"));
        }
        return ExitStatus.DONE;
    }
}
