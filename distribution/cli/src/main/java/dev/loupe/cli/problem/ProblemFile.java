package dev.loupe.cli.problem;

import dev.loupe.api.input.InputException;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.optimize.SolverReport;
import dev.loupe.api.optimize.SolverSettings;
import dev.loupe.runtime.Loupe;
import java.nio.file.Path;
import java.util.List;

/** A problem read from a file. */
public interface ProblemFile {
    /** The figure that this kind of file is judged by, before and after solving, and the solved file's text. */
    record Outcome(String figure, double before, double after, SolverReport report, String text) {}

    /** A BAL file starts with a number, a .g2o file with a word. Lenses come from {@code loupe}. */
    static ProblemFile read(Path path, Loupe loupe) {
        TextFile file = TextFile.read(path, 1024);
        List<TextFile.Line> lines = file.lines();
        if (lines.isEmpty()) {
            throw new InputException(path + ": the file is empty");
        }
        return lines.get(0).isNumeric() ? new BalFile(lines, loupe) : new G2oFile(file.name(), lines);
    }

    /** Its size in words. */
    String describe();

    /** The optimiser's own report, with none of the work of {@link #solve} around it. */
    SolverReport minimise(Optimizer optimizer, SolverSettings settings);

    Outcome solve(Optimizer optimizer, SolverSettings settings);
}
