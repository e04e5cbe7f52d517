package dev.loupe.cli;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.api.output.RunResult;
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.Pipeline;
import dev.loupe.runtime.RunOutcome;
import dev.loupe.runtime.RunSettings;
import java.io.PrintWriter;

/** Runs a pipeline for a command: shows progress, writes the results whatever happens, and reports. */
record Mapping(Loupe loupe, Pipeline pipeline, RunSettings settings, PrintWriter out, PrintWriter err) {
    /** Returns the exit status. */
    int run(FrameSource source, CameraModel camera, OutputFolder folder) {
        ProgressDisplay progress = new ProgressDisplay(err, ProgressDisplay.onTerminal(), source.frameCount());
        Interrupts interrupts = new Interrupts();
        try (interrupts) {
            RunOutcome outcome = loupe.run(pipeline, source, camera, settings, progress);
            progress.finish();
            loupe.export(outcome.result(), pipeline, folder);
            if (outcome.failure().isPresent() || Interrupts.signalled()) {
                err.println("stopped after " + outcome.result().frames().size() + " frames; the results so far are in "
                        + folder.path());
                outcome.failure().ifPresent(failure -> {
                    throw failure;
                });
                return ExitStatus.FAILED;
            }
            if (outcome.whyNoTrajectory().isPresent()) {
                int frames = outcome.result().frames().size();
                err.println("loupe: no trajectory: "
                        + (frames < 2
                                ? "one frame cannot show motion"
                                : outcome.whyNoTrajectory().get()));
                return ExitStatus.NO_TRAJECTORY;
            }
            summarise(outcome.result(), folder);
            return ExitStatus.DONE;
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
