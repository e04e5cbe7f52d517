package dev.loupe.cli;

import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.InputFormat;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.cli.batch.Batch;
import dev.loupe.cli.batch.Grades;
import dev.loupe.cli.batch.Piece;
import dev.loupe.cli.eval.GroundTruth;
import dev.loupe.cli.report.Spreadsheet;
import dev.loupe.cli.task.Cluster;
import dev.loupe.cli.task.Launcher;
import dev.loupe.cli.task.LocalCluster;
import dev.loupe.cli.task.Places;
import dev.loupe.cli.task.Scratch;
import dev.loupe.cli.task.Storage;
import dev.loupe.cli.task.Task;
import dev.loupe.runtime.Footage;
import dev.loupe.runtime.FootageSettings;
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.RunPlan;
import dev.loupe.runtime.RunSettings;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "batch",
        description = "Map many recordings, or the pieces of a long one, side by side. Run it again to resume.")
final class BatchCommand extends PluginCommand {
    private static final Set<String> NOT_PASSED_ON = Set.of(
            "--out", "--chunk", "--merge", "--master", "--threads", "--frames", "--checkpoint", "--debug", "--strict");

    @Parameters(
            paramLabel = "INPUT",
            arity = "1..*",
            description = "Videos, folders or bags, each a recording of its own.")
    private List<String> inputs = new ArrayList<>();

    @Option(
            names = "--out",
            required = true,
            paramLabel = "DIR",
            description = "The folder for the runs, the table and the merged result.")
    private String out = "";

    @Option(
            names = "--chunk",
            paramLabel = "SECONDS",
            description = "Cut each input into overlapping pieces of about this length, and join them again.")
    private @Nullable Double chunk;

    @Option(names = "--merge", description = "Merge all maps into one result in DIR.")
    private boolean merge;

    @Mixin
    private MasterOption master = new MasterOption();

    @Mixin
    private FootageOptions footageOptions = new FootageOptions();

    @Option(names = "--camera-height", paramLabel = "METRES", description = "As for run.")
    private @Nullable Double cameraHeight;

    @Option(names = "--truth", paramLabel = "FILE", description = "As for run.")
    private @Nullable Path truthFile;

    @Mixin
    private PipelineOptions options = new PipelineOptions();

    @Mixin
    private MapOptions mapOptions = new MapOptions();

    @Mixin
    @SuppressWarnings("UnusedVariable") // Its options are only passed on.
    private TelemetryOptions telemetry = new TelemetryOptions();

    @Mixin
    private StrictOption strict = new StrictOption();

    @Override
    int call(Loupe loupe) throws IOException {
        // What would fail every task is found before the first.
        String folder = Places.absolute(out);
        List<String> places = inputs.stream().map(Places::absolute).toList();
        checkOptions();
        checkPlaces(folder, places);
        FootageSettings reading = footageOptions.settings(loupe);
        RunSettings given = options.settings(cameraHeight);
        RunSettings settings = mapOptions.applyTo(given, loupe, Path.of(out, "runs"));
        RunPlan plan = mapOptions.applyTo(options.planner(loupe)).forRun(settings, notice -> {});
        Optional<GroundTruth> truth = Optional.empty();
        if (truthFile != null) {
            truth = Optional.of(GroundTruth.read(truthFile, err()::println));
        } else if (merge && places.size() == 1) {
            truth = GroundTruth.beside(places.get(0), err()::println);
        }
        List<String> passed = given(
                spec().options().stream().map(OptionSpec::longestName).filter(name -> !NOT_PASSED_ON.contains(name)));
        int cores =
                isGiven("--threads") ? settings.threads() : Runtime.getRuntime().availableProcessors();
        Cluster local = new LocalCluster(cores, cores, inside(loupe), Interrupts::signalled);
        try (Cluster cluster = master.open(local, passed, err()::println)) {
            Batch batch =
                    new Batch(cluster, folder, passed, plan.pipeline().toJson(), loupe.software(), err()::println);
            List<Batch.Video> videos = places.stream()
                    .map(input -> cut(loupe, input, reading, cluster.storage()))
                    .toList();
            batch.map(videos);
            if (!merge) {
                batch.rejoin(videos);
            }
            if (Interrupts.signalled()) {
                return ExitStatus.FAILED;
            }
            return conclude(loupe, batch, videos, truth);
        } catch (IOException e) {
            throw new UncheckedIOException("the batch in " + out + " has stopped: " + e.getMessage(), e);
        }
    }

    /** Warming up Java would be half of a short piece's work. */
    private Optional<Launcher> inside(Loupe loupe) {
        if (chunk == null) {
            return Optional.empty();
        }
        return Optional.of((arguments, log) -> {
            try (PrintWriter text = new PrintWriter(Files.newBufferedWriter(log))) {
                return Main.executeWith(loupe, arguments.toArray(String[]::new), text, text);
            }
        });
    }

    private void checkOptions() {
        if (chunk != null && !(chunk > 0 && Double.isFinite(chunk))) {
            throw new InputException("--chunk must be a positive number of seconds, not " + chunk);
        }
        if ((chunk != null || merge) && isGiven("--map")) {
            throw new InputException(
                    "with --map every result holds that map, so they cannot be merged; give the map to 'loupe merge' afterwards");
        }
        if (chunk != null && isGiven("--distance")) {
            throw new InputException("--distance needs both its frames in one run, so it does not go with --chunk");
        }
    }

    private void checkPlaces(String folder, List<String> places) {
        Set<String> seen = new HashSet<>();
        for (String input : places) {
            if (!seen.add(input)) {
                throw new InputException(InputFormat.nameOf(input) + " is given twice");
            }
        }
        if (Places.isStream(folder)) {
            throw new InputException("--out " + InputFormat.nameOf(out) + ": results cannot be written there");
        }
        for (String place : Stream.concat(Stream.of(folder), places.stream()).toList()) {
            if (Places.isRemote(place) && !master.usesSpark()) {
                throw new InputException(
                        InputFormat.nameOf(place) + ": such a file system is reached only with --master");
            }
        }
        if (!Places.isRemote(folder)) {
            OutputFolder.open(Path.of(folder));
        }
    }

    private Batch.Video cut(Loupe loupe, String input, FootageSettings reading, Storage storage) {
        String range = footageOptions.frames();
        Batch.Video whole = new Batch.Video(List.of(new Piece(input, range.equals(":") ? "" : range)), false);
        if (chunk == null || Places.isStream(input)) {
            return whole;
        }
        try (Scratch scratch = Scratch.create();
                Footage footage = loupe.openFootage(storage.fetch(input, scratch.path()), reading, notice -> {})) {
            if (footage.frames().isLive()) {
                return whole;
            }
            int count = footage.frames().frameCount().orElseGet(() -> count(input, footage.frames()));
            double rate = footage.frames().frameRate().orElse(footageOptions.framesPerSecond());
            List<Piece> pieces = Piece.cut(input, range, count, chunk * rate);
            return pieces.size() == 1 ? whole : new Batch.Video(pieces, footage.needsEstimate());
        } catch (InputException | IOException toldByItsTask) {
            return whole;
        }
    }

    private int count(String input, FrameSource frames) {
        err().println(input + " does not say how long it is, so its frames are counted");
        return (int) Stream.generate(() -> frames.nextReadable(warning -> {}))
                .takeWhile(Optional::isPresent)
                .count();
    }

    /** Writes the table, merges if that is asked for, and counts the grades. */
    private int conclude(Loupe loupe, Batch batch, List<Batch.Video> videos, Optional<GroundTruth> truth)
            throws IOException {
        List<Map<String, String>> rows = batch.rows();
        try (Scratch scratch = Scratch.create()) {
            OutputFolder.open(scratch.path()).writeText("batch.csv", text -> Spreadsheet.write(rows, text));
            batch.storage().replace(scratch.path().resolve("batch.csv"), batch.folder() + "/batch.csv");
        }
        batch.faults().forEach(out()::println);
        long done =
                rows.stream().filter(row -> Task.DONE.equals(row.get("status"))).count();
        boolean good = rows.stream().allMatch(row -> Grades.isGood(row.getOrDefault("grade", "")));
        String line = done + " of " + rows.size() + " tasks are done: " + Grades.counted(rows);
        int status = ExitStatus.DONE;
        if (merge) {
            RunSettings settings = options.settings().withMissingPieces(batch.missingIn(videos));
            BatchMerge merging = new BatchMerge(loupe, batch, master.usesSpark(), settings, console());
            status = merging.run(batch.mapsOf(videos), truth);
            String grade = status == ExitStatus.DONE ? merging.grade() : "";
            good &= Grades.isGood(grade);
            line += grade.isEmpty() ? "" : "; the merged result's grade is " + grade;
        }
        out().println(line + "; see " + batch.folder() + "/batch.csv");
        return strict.status(done == rows.size() ? status : ExitStatus.FAILED, good);
    }
}
