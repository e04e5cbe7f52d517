package dev.loupe.cli;

import dev.loupe.api.camera.CameraEstimate;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.InputFormat;
import dev.loupe.api.output.CameraReport;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.api.output.RecordingResult;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.telemetry.MetricScale;
import dev.loupe.cli.eval.Evaluation;
import dev.loupe.cli.eval.GroundTruth;
import dev.loupe.cli.report.LiveView;
import dev.loupe.cli.report.Page;
import dev.loupe.cli.report.ReportData;
import dev.loupe.runtime.Footage;
import dev.loupe.runtime.JoinChecker;
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.Pipeline;
import dev.loupe.runtime.RunListener;
import dev.loupe.runtime.RunOutcome;
import dev.loupe.runtime.RunSettings;
import dev.loupe.runtime.SavedMap;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Runs a pipeline for a command: shows progress, writes the results whatever happens, and reports. */
record Mapping(
        Loupe loupe, Pipeline pipeline, RunSettings settings, ViewOptions view, PrintWriter out, PrintWriter err) {
    private static final int MAX_NAMED_BREAKS = 5;

    /** The last two parts of a path, or a URL without its password and query: a report is passed around. */
    static String titleOf(String input) {
        return input.contains("://")
                ? InputFormat.nameOf(input)
                : input.replaceFirst("(?s)^.*[/\\\\](?=[^/\\\\]+[/\\\\][^/\\\\]+[/\\\\]?$)", "");
    }

    /** Returns the exit status. */
    int run(String title, Footage footage, Optional<GroundTruth> truth, OutputFolder folder) throws IOException {
        Interrupts interrupts = new Interrupts();
        try (interrupts;
                LiveView live = view.open(title, footage.camera(), err)) {
            ProgressDisplay progress = new ProgressDisplay(
                    err, ProgressDisplay.isTerminal(err), footage.frames().frameCount());
            Optional.ofNullable(live).ifPresent(progress::forwardTo);
            RunOutcome outcome = loupe.run(pipeline, footage, settings, progress);
            progress.finish();
            return conclude(title, outcome, truth, folder, Optional.ofNullable(live));
        }
    }

    /** Returns the exit status. */
    int refine(String title, SavedMap map, OutputFolder folder) {
        return rework(title, progress -> loupe.refine(pipeline, map, settings, progress), Optional.empty(), folder);
    }

    /** Returns the exit status. */
    int merge(List<SavedMap> maps, Optional<JoinChecker> checker, Optional<GroundTruth> truth, OutputFolder folder) {
        return rework(
                count(maps.size(), "map") + ", merged",
                progress -> loupe.merge(pipeline, maps, settings, progress, checker),
                truth,
                folder);
    }

    private int rework(
            String title, Function<RunListener, RunOutcome> work, Optional<GroundTruth> truth, OutputFolder folder) {
        Interrupts interrupts = new Interrupts();
        try (interrupts) {
            ProgressDisplay progress = new ProgressDisplay(err, ProgressDisplay.isTerminal(err), OptionalInt.empty());
            RunOutcome outcome = work.apply(progress);
            progress.finish();
            return conclude(title, outcome, truth, folder, Optional.empty());
        }
    }

    private int conclude(
            String title,
            RunOutcome outcome,
            Optional<GroundTruth> truth,
            OutputFolder folder,
            Optional<LiveView> live) {
        Optional<Evaluation> score = truth.flatMap(known -> score(outcome.result(), known));
        Supplier<ReportData> report = () -> new ReportData(title, outcome, score);
        loupe.export(
                outcome.result(),
                folder,
                (result, target) -> writeScore(score, target),
                (result, target) -> Page.writeReport(report.get(), target));
        live.ifPresent(page -> page.finish(report));
        if (outcome.failure().isPresent() || Interrupts.signalled()) {
            err.println("stopped after " + outcome.result().frames().size() + " frames; the results so far are in "
                    + folder.path());
            if (outcome.failure().isPresent()) {
                throw outcome.failure().get();
            }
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

    private Optional<Evaluation> score(RunResult result, GroundTruth truth) {
        if (result.recordings().size() > 1) {
            err.println(
                    "warning: the result is not scored, since it has several recordings; give each one's trajectory to 'loupe eval'");
            return Optional.empty();
        }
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
        out.println("the largest map has " + result.largestMapFrames() + " of "
                + count(result.frames().size(), "frame") + " ("
                + 100L * result.largestMapFrames() / result.frames().size() + " %)");
        out.println("tracked " + result.trackedCount() + " of "
                + count(result.frames().size(), "frame") + " in "
                + count(result.maps().size(), "map") + ": "
                + count(result.map().keyframeCount(), "keyframe") + ", "
                + count(result.map().landmarks().length, "landmark") + ", "
                + count(result.loops().size(), "loop") + (result.isMetric() ? ", in metres" : ", at arbitrary scale"));
        for (int number = 1;
                number <= result.maps().size() && !result.recordings().isEmpty();
                number++) {
            int map = number;
            out.println("map " + map + " holds "
                    + result.recordings().stream()
                            .filter(recording -> recording.frames().stream().anyMatch(frame -> frame.map() == map))
                            .map(RecordingResult::name)
                            .collect(Collectors.joining(", ")));
        }
        result.scale(1).ifPresent(scale -> out.println(describe(scale)));
        result.calibration()
                .filter(camera -> camera.estimate().source() != CameraEstimate.Source.FILE)
                .ifPresent(camera -> out.println(describe(camera)));
        result.breaks().stream()
                .limit(MAX_NAMED_BREAKS)
                .forEach(gap -> out.println("tracking broke off at frame " + gap.frame() + "; likely cause: "
                        + gap.cause().phrase()));
        if (result.breaks().size() > MAX_NAMED_BREAKS) {
            out.println("report.html shows all " + result.breaks().size() + " breaks");
        }
        out.println("results are in " + folder.path());
    }

    static String describe(CameraReport camera) {
        CameraEstimate estimate = camera.estimate();
        String source = estimate.source() == CameraEstimate.Source.ESTIMATED
                ? "with a focal length estimated to a sigma of " + percent(estimate.focalSigma())
                : "as its metadata says";
        Object model = estimate.calibration().values().get("model");
        return String.format(Locale.ROOT, "the camera: %s, %.1f degrees wide, %s", model, camera.fieldOfView(), source);
    }

    private static String describe(MetricScale scale) {
        String text = "the scale: from " + scale.source()
                + (Double.isNaN(scale.sigma())
                        ? ", which does not say how certain it is"
                        : ", to a sigma of " + percent(scale.sigma()));
        if (scale.origin().isEmpty()) {
            return text + (scale.isLevel() ? "; z points up" : "");
        }
        return text
                + String.format(
                        Locale.ROOT,
                        "; the axes point east, north and up of latitude %.6f, longitude %.6f",
                        scale.origin().get().latitude(),
                        scale.origin().get().longitude());
    }

    private static String percent(double share) {
        return String.format(Locale.ROOT, "%.1f %%", 100 * share);
    }

    private static String count(int number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }
}
