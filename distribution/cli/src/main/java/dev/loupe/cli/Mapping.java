package dev.loupe.cli;

import dev.loupe.api.camera.CameraEstimate;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.InputFormat;
import dev.loupe.api.output.CameraReport;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.api.output.RecordingResult;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.telemetry.MetricScale;
import dev.loupe.api.verdict.Grade;
import dev.loupe.api.verdict.Verdict;
import dev.loupe.cli.eval.Evaluation;
import dev.loupe.cli.eval.GroundTruth;
import dev.loupe.cli.report.LiveView;
import dev.loupe.cli.report.Page;
import dev.loupe.cli.report.ReportData;
import dev.loupe.cli.report.TraceFile;
import dev.loupe.runtime.Footage;
import dev.loupe.runtime.JoinChecker;
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.Pipeline;
import dev.loupe.runtime.RunListener;
import dev.loupe.runtime.RunOutcome;
import dev.loupe.runtime.RunSettings;
import dev.loupe.runtime.SavedMap;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Runs a pipeline for a command: shows progress, writes the results whatever happens, and gives the verdict. */
record Mapping(Loupe loupe, Pipeline pipeline, RunSettings settings, Console console, Optional<TraceFile> trace) {
    private static final int MAX_NAMED_BREAKS = 5;

    /** The exit status without {@code --strict}, and whether the grade is good. */
    record End(int status, boolean isGood) {}

    Mapping(Loupe loupe, Pipeline pipeline, RunSettings settings, Console console) {
        this(loupe, pipeline, settings, console, Optional.empty());
    }

    /** The last two parts of a path, or a URL without its password and query: a report is passed around. */
    static String titleOf(String input) {
        return input.contains("://")
                ? InputFormat.nameOf(input)
                : input.replaceFirst("(?s)^.*[/\\\\](?=[^/\\\\]+[/\\\\][^/\\\\]+[/\\\\]?$)", "");
    }

    End run(String title, Footage footage, ViewOptions view, Optional<GroundTruth> truth, OutputFolder folder) {
        try (LiveView live = view.open(title, footage.camera(), console.err())) {
            Function<RunListener, RunOutcome> work = progress -> loupe.run(pipeline, footage, settings, progress);
            return carryOut(title, work, footage.frames().frameCount(), live, truth, folder);
        }
    }

    End refine(String title, SavedMap map, OutputFolder folder) {
        Function<RunListener, RunOutcome> work = progress -> loupe.refine(pipeline, map, settings, progress);
        return carryOut(title, work, OptionalInt.empty(), null, Optional.empty(), folder);
    }

    End merge(List<SavedMap> maps, Optional<JoinChecker> checker, Optional<GroundTruth> truth, OutputFolder folder) {
        Function<RunListener, RunOutcome> work = progress -> loupe.merge(pipeline, maps, settings, progress, checker);
        return carryOut(count(maps.size(), "map") + ", merged", work, OptionalInt.empty(), null, truth, folder);
    }

    private End carryOut(
            String title,
            Function<RunListener, RunOutcome> work,
            OptionalInt frames,
            @Nullable LiveView live,
            Optional<GroundTruth> truth,
            OutputFolder folder) {
        Interrupts interrupts = new Interrupts();
        try (interrupts) {
            ProgressDisplay progress = new ProgressDisplay(console.err(), frames, live, trace);
            RunOutcome outcome = work.apply(progress);
            progress.finish();
            Optional<Evaluation> score = truth.flatMap(known -> score(outcome.result(), known));
            Supplier<ReportData> report = () -> new ReportData(title, outcome.result(), score);
            trace.flatMap(TraceFile::failure)
                    .ifPresent(cause ->
                            console.err().println("warning: the trace could not be kept: " + cause.getMessage()));
            Optional<TraceFile> whole = trace.filter(file -> file.failure().isEmpty());
            loupe.export(
                    outcome.result(),
                    folder,
                    (result, target) -> writeScore(score, target),
                    (result, target) -> writeTrace(whole, target),
                    (result, target) -> Page.writeReport(report.get(), whole, target));
            if (live != null) {
                live.finish(report);
            }
            int status = conclude(outcome, score, folder);
            Optional<Verdict> verdict = outcome.result().verdict();
            console.pronounce(verdict, status == ExitStatus.NO_TRAJECTORY ? "no-trajectory" : "part-failed");
            return new End(status, verdict.orElseThrow().grade() == Grade.GOOD);
        }
    }

    private int conclude(RunOutcome outcome, Optional<Evaluation> score, OutputFolder folder) {
        if (outcome.failure().isPresent() || Interrupts.signalled()) {
            console.err()
                    .println("stopped after " + outcome.result().frames().size() + " frames; the results so far are in "
                            + folder.path());
            outcome.failure().ifPresent(console::complain);
            return ExitStatus.FAILED;
        }
        if (outcome.whyNoTrajectory().isPresent()) {
            console.err()
                    .println(
                            "loupe: no trajectory: " + outcome.whyNoTrajectory().get());
            return ExitStatus.NO_TRAJECTORY;
        }
        summarise(outcome.result(), folder);
        score.ifPresent(known -> {
            console.out().println("scored against " + known.truth());
            EvalCommand.print(known.figures(), console.out());
        });
        return ExitStatus.DONE;
    }

    private Optional<Evaluation> score(RunResult result, GroundTruth truth) {
        if (result.recordings().size() > 1) {
            console.err()
                    .println(
                            "warning: the result is not scored, since it has several recordings; give each one's trajectory to 'loupe eval'");
            return Optional.empty();
        }
        try {
            return result.trackedCount() == 0 ? Optional.empty() : Optional.of(Evaluation.of(result, truth));
        } catch (InputException e) {
            console.err().println("warning: the run is not scored: " + e.getMessage());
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

    private static void writeTrace(Optional<TraceFile> trace, OutputFolder folder) throws IOException {
        if (trace.isPresent()) {
            trace.get().writeTo(folder);
        } else {
            folder.remove(TraceFile.NAME);
        }
    }

    private void summarise(RunResult result, OutputFolder folder) {
        int total = result.frames().size();
        int largest = result.largestMapFrames();
        String frames = count(total, "frame");
        console.out()
                .println("the largest map has " + largest + " of " + frames + " (" + 100L * largest / total + " %)");
        int maps = result.maps().size();
        console.out()
                .println("tracked " + result.trackedCount() + " of " + frames + " in " + count(maps, "map") + ": "
                        + contentOf(result));
        for (int map = 1; map <= maps && !result.recordings().isEmpty(); map++) {
            console.out().println("map " + map + " holds " + recordingsIn(result, map));
        }
        result.scale(1).ifPresent(scale -> console.out().println(describe(scale)));
        result.calibration()
                .filter(camera -> camera.estimate().source() != CameraEstimate.Source.FILE)
                .ifPresent(camera -> console.out().println(describe(camera)));
        result.breaks().stream()
                .limit(MAX_NAMED_BREAKS)
                .forEach(gap -> console.out()
                        .println("tracking broke off at frame " + gap.frame() + "; likely cause: "
                                + gap.cause().phrase()));
        if (result.breaks().size() > MAX_NAMED_BREAKS) {
            console.out().println("report.html shows all " + result.breaks().size() + " breaks");
        }
        console.out().println("results are in " + folder.path());
    }

    static String contentOf(RunResult result) {
        return count(result.map().keyframeCount(), "keyframe") + ", "
                + count(result.map().landmarks().length, "landmark") + ", "
                + count(result.loops().size(), "loop") + (result.isMetric() ? ", in metres" : ", at arbitrary scale");
    }

    private static String recordingsIn(RunResult result, int map) {
        return result.recordings().stream()
                .filter(recording -> recording.frames().stream().anyMatch(frame -> frame.map() == map))
                .map(RecordingResult::name)
                .collect(Collectors.joining(", "));
    }

    static String describe(CameraReport camera) {
        CameraEstimate estimate = camera.estimate();
        String estimated = estimate.focalSigma() > 0
                ? "with a focal length estimated to a sigma of " + percent(estimate.focalSigma())
                : "as its pictures show";
        String source = estimate.source() == CameraEstimate.Source.ESTIMATED ? estimated : "as its metadata says";
        Object model = estimate.calibration().values().getOrDefault("model", "two fisheyes back to back");
        return String.format(Locale.ROOT, "the camera: %s, %.1f degrees wide, %s", model, camera.fieldOfView(), source);
    }

    static String describe(MetricScale scale) {
        String text = "the scale: from " + scale.source()
                + (Double.isNaN(scale.sigma())
                        ? ", which does not say how certain it is"
                        : ", to a sigma of " + percent(scale.sigma()));
        if (scale.origin().isEmpty()) {
            return text + (scale.isLevel() ? "; z points up" : "");
        }
        var origin = scale.origin().get();
        String place =
                String.format(Locale.ROOT, "latitude %.6f, longitude %.6f", origin.latitude(), origin.longitude());
        return text + "; the axes point east, north and up of " + place;
    }

    private static String percent(double share) {
        return String.format(Locale.ROOT, "%.1f %%", 100 * share);
    }

    static String count(int number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }
}
