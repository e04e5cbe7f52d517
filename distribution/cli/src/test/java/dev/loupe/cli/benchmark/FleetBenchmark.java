package dev.loupe.cli.benchmark;

import static dev.loupe.cli.benchmark.Table.atLeast;
import static dev.loupe.cli.benchmark.Table.atMost;

import com.fasterxml.jackson.databind.JsonNode;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.cli.Invocation;
import dev.loupe.cli.RealRun;
import dev.loupe.cli.Results;
import dev.loupe.cli.Scenes;
import dev.loupe.cli.eval.Figure;
import dev.loupe.cli.eval.Score;
import dev.loupe.cli.eval.Trajectory;
import dev.loupe.runtime.Footage;
import dev.loupe.runtime.RunListener;
import dev.loupe.runtime.RunSettings;
import dev.loupe.testkit.Recordings;
import dev.loupe.testkit.sim.ListSource;
import dev.loupe.testkit.sim.Renderer;
import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Merging and batches: their accuracy beside a single run's, and their cost. */
final class FleetBenchmark {
    private static final int TOWN_SIDE = 5;
    private static final int DRIVE_FRAMES = 200;

    private FleetBenchmark() {}

    static Table pieces(Path scratch) throws IOException {
        Table table = new Table("merged", "maps", "coverage", "ate_sim3", "that of a single run");
        addMerge(table, "kitti00", RealRun.KITTI_PIECES, 1.4, scratch);
        addMerge(table, "redkitchen", RealRun.KITCHEN_PIECES, 0.06, scratch);
        List<Object> command = new ArrayList<>(
                List.of("merge", "--out", scratch.resolve("apart"), scratch.resolve("whole-redkitchen/map.loupe")));
        Stream.of("kitti04", "campus-loop")
                .forEach(name -> command.add(RealRun.of(name, scratch.resolve(name))
                        .results()
                        .folder()
                        .resolve("map.loupe")));
        Invocation.here(command.toArray()).exits(0);
        table.row(
                "kitti04, redkitchen and campus-loop",
                atLeast(
                        new Results(scratch.resolve("apart"))
                                .summary()
                                .required("maps")
                                .asInt(),
                        3),
                "",
                "",
                "");
        return table;
    }

    private static void addMerge(Table table, String recording, List<String> pieces, double maxError, Path scratch)
            throws IOException {
        Path truth = RealRun.truthOf(recording);
        Results merged =
                RealRun.merged(recording, pieces, scratch.resolve(recording)).results();
        Map<Figure, Double> score = merged.score(truth);
        table.row(
                recording + " in " + pieces.size() + " pieces",
                atMost(merged.summary().required("maps").asInt(), 1),
                atLeast(score.get(Figure.COVERAGE), 0.99),
                atMost(score.get(Figure.ATE_SIM3), maxError),
                RealRun.of(recording, scratch.resolve("whole-" + recording))
                        .results()
                        .score(truth)
                        .get(Figure.ATE_SIM3));
    }

    static Table chunks(Path scratch) throws IOException, InterruptedException {
        Table table = new Table("command", "seconds", "processor seconds", "ate_sim3");
        for (String command : List.of("run", "batch --chunk 40 --merge")) {
            Path out = scratch.resolve(command.split(" ")[0]);
            double before = childrensSeconds();
            Usage usage = Usage.of(
                    Invocation.command(Stream.concat(
                                    Stream.of(command.split(" ")),
                                    Stream.of(Recordings.path("kitti00/video.mp4"), "--out", out))
                            .toArray()),
                    Usage.logOf(out));
            table.row(
                    "`" + command + "`",
                    usage.seconds(),
                    childrensSeconds() - before,
                    atMost(new Results(out).score(RealRun.truthOf("kitti00")).get(Figure.ATE_SIM3), 1.4));
        }
        return table;
    }

    /** The processor time of all child processes that have ended. Linux counts it in hundredths of a second. */
    private static double childrensSeconds() throws IOException {
        String[] fields = Files.readString(Path.of("/proc/self/stat"))
                .replaceFirst(".*\\) ", "")
                .split(" ");
        return (Long.parseLong(fields[13]) + Long.parseLong(fields[14])) / 100.0;
    }

    /** The drives start at the crossings of a grid, and each shares a street with its neighbours. */
    static Table fleet(Path scratch) throws IOException, InterruptedException {
        List<Path> maps = IntStream.range(0, 100)
                .parallel()
                .mapToObj(n -> drive(n, scratch.resolve("drive" + n)))
                .toList();
        Table table = new Table(
                "drives", "keyframes", "maps", "ate_sim3", "seconds", "of which verifying", "and refining", "peak MB");
        for (int count : new int[] {10, 100}) {
            Path out = scratch.resolve("merged" + count);
            Usage usage = Usage.of(
                    Invocation.command(Stream.concat(
                                    Stream.of("merge", "--out", out),
                                    maps.stream().limit(count))
                            .toArray()),
                    Usage.logOf(out));
            JsonNode summary = new Results(out).summary();
            List<Pose> truth = new ArrayList<>();
            List<Pose> found = new ArrayList<>();
            for (JsonNode recording : summary.required("recordings")) {
                if (recording.required("map").asInt() == 1) {
                    Trajectory own = Trajectory.read(
                            out.resolve(recording.required("trajectory").asText()));
                    List<Pose> route = route(recording.required("recording").asInt() - 1);
                    own.times().forEach(time -> truth.add(route.get((int) Math.round(10 * time))));
                    found.addAll(own.poses());
                }
            }
            List<Double> times =
                    IntStream.range(0, truth.size()).mapToObj(n -> n / 10.0).toList();
            table.row(
                    count,
                    summary.required("keyframes"),
                    atMost(summary.required("maps").asInt(), 1),
                    atMost(
                            Score.of(new Trajectory("truth", times, truth), new Trajectory("merged", times, found))
                                    .get(Figure.ATE_SIM3),
                            count == 10 ? 0.25 : 0.6),
                    usage.seconds(),
                    summary.requiredAt("/stageSeconds/verifyJoins").asDouble(),
                    summary.requiredAt("/stageSeconds/refine").asDouble(),
                    usage.peakMegabytes());
        }
        return table;
    }

    /** Drives from the same crossing keep to different parts of the road. */
    private static List<Pose> route(int drive) {
        int lap = drive / TOWN_SIDE / TOWN_SIDE;
        Pose start = new Pose(
                Rotation.IDENTITY,
                new Vec3(
                        Town.PITCH * (drive % TOWN_SIDE) + 0.3 * lap,
                        0,
                        Town.PITCH * (drive / TOWN_SIDE % TOWN_SIDE) + 0.3 * lap));
        return Route.zigzag(3.5 * Town.PITCH, DRIVE_FRAMES).stream()
                .map(start::times)
                .toList();
    }

    private static Path drive(int number, Path folder) {
        Renderer renderer = new Renderer(Town.of(8), Scenes.CAMERA);
        List<Pose> route = route(number);
        Scenes.LOUPE.export(
                Scenes.LOUPE
                        .run(
                                Scenes.LOUPE.pipeline("general", List.of()),
                                new Footage(
                                        new ListSource(
                                                Scenes.WIDTH,
                                                Scenes.HEIGHT,
                                                DRIVE_FRAMES,
                                                i -> renderer.render(route.get(i), 1000L * number + i)),
                                        Scenes.CAMERA),
                                RunSettings.defaults().withThreads(1),
                                new RunListener() {})
                        .result(),
                OutputFolder.open(folder));
        return folder.resolve("map.loupe");
    }
}
