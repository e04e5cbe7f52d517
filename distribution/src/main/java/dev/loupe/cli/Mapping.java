package dev.loupe.cli;

import dev.loupe.api.input.InputException;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.api.output.RunResult;
import dev.loupe.cli.eval.Evaluation;
import dev.loupe.cli.eval.GroundTruth;
import dev.loupe.runtime.Footage;
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.Pipeline;
import dev.loupe.runtime.RunOutcome;
import dev.loupe.runtime.RunSettings;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Optional;

/** Runs a pipeline for a command: shows progress, writes the results whatever happens, and reports. */
record Mapping(Loupe loupe, Pipeline pipeline, RunSettings settings, PrintWriter out, PrintWriter err) {
    /** Returns the exit status. */
    int run(Footage footage, Optional<GroundTruth> truth, OutputFolder folder) {
        ProgressDisplay progress = new ProgressDisplay(
                err, ProgressDisplay.onTerminal(), footage.frames().frameCount());
        Interrupts interrupts = new Interrupts();
        try (interrupts) {
            RunOutcome outcome = loupe.run(pipeline, footage, settings, progress);
            progress.finish();
            Optional<Evaluation> score = truth.flatMap(known -> score(outcome.result(), known));
            loupe.export(outcome.result(), pipeline, folder, (result, target) -> writeScore(score, target));
            if (outcome.failure().isPresent() || Interrupts.signalled()) {
                err.println("stopped after " + outcome.result().frames().size() + " frames; the results so far are in "
                        + folder.path());
                outcome.failure().ifPresent(failure -> {
                    throw failure;
                });
                return ExitStatus.FAILED;
            }
            if (outcome.whyNoTrajectory().isPresent()) {
                err.println("loupe: no trajectory: " + outcome.whyNoTrajectory().get());
                return ExitStatus.NO_TRAJECTORY;
            }
            summarise(outcome.result(), folder);
            score.ifPresent(known -> {
                out.println("scored against " + known.truth());
                EvalCommand.print(known.figures(), out);
            });
            return ExitStatus.DONE;
        }
    }

    private Optional<Evaluation> score(RunResult result, GroundTruth truth) {
        try {
            return result.trackedCount() == 0 ? Optional.empty() : Optional.of(Evaluation.of(result, truth));
        } catch (InputException e) {
            err.println("warning: the run is not scored: " + e.getMessage());
            return Optional.empty();
        }
    }

    private static void writeScore(Optional<Evaluation> score, OutputFolder folder) throws IOException {
        if (score.isPresent()) {
            folder.writeText(
                    "score.json", out -> out.write(Evaluation.json(score.get().figures()) + "\n"));
        } else {
            folder.remove("score.json");
        }
    }

    private void summarise(RunResult result, OutputFolder folder) {
        out.println("tracked " + result.trackedCount() + " of "
                + count(result.frames().size(), "frame") + " in "
                + count(result.maps().size(), "map") + ": "
                + count(result.map().keyframeCount(), "keyframe") + ", "
                + count(result.map().landmarks().length, "landmark") + ", "
                + count(result.loops().size(), "loop") + (result.isMetric() ? ", in metres" : ", at arbitrary scale"));
        out.println("results are in " + folder.path());
    }

    private static String count(int number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }
}
