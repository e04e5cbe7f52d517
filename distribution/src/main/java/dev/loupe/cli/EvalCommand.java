package dev.loupe.cli;

import static java.util.Objects.requireNonNull;

import dev.loupe.cli.eval.Figure;
import dev.loupe.cli.eval.Score;
import dev.loupe.cli.eval.Trajectory;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code loupe eval}. */
@Command(
        name = "eval",
        description =
                "Score a trajectory against ground truth. Both are TUM or KITTI files of world-from-camera poses.")
final class EvalCommand implements Runnable {
    @Parameters(index = "0", paramLabel = "TRUTH", description = "The ground truth.")
    private Path truth = Path.of("");

    @Parameters(index = "1", paramLabel = "ESTIMATE", description = "The trajectory to score.")
    private Path estimate = Path.of("");

    @Option(names = "--json", description = "Print one line of JSON.")
    private boolean json;

    @Spec
    private @Nullable CommandSpec spec;

    @Override
    public void run() {
        PrintWriter out = requireNonNull(spec).commandLine().getOut();
        Map<Figure, Double> figures = Score.of(Trajectory.read(truth), Trajectory.read(estimate));
        if (json) {
            StringJoiner object = new StringJoiner(", ", "{", "}");
            figures.forEach(
                    (figure, value) -> object.add(String.format(Locale.ROOT, "\"%s\": %.4f", figure.key(), value)));
            out.println(object);
        } else {
            print(figures, out);
        }
    }

    static void print(Map<Figure, Double> figures, PrintWriter out) {
        figures.forEach((figure, value) ->
                out.println(String.format(Locale.ROOT, "%-15s %10.4f  %s", figure.key(), value, figure.meaning())));
    }
}
