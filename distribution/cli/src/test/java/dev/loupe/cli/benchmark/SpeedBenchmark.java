package dev.loupe.cli.benchmark;

import static dev.loupe.cli.benchmark.Table.atLeast;
import static dev.loupe.cli.benchmark.Table.atMost;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Lists;
import com.google.common.math.Stats;
import com.google.common.primitives.Doubles;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.Image;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import dev.loupe.cli.Invocation;
import dev.loupe.cli.Learned;
import dev.loupe.cli.RealRun;
import dev.loupe.cli.Results;
import dev.loupe.cli.Scenes;
import dev.loupe.cli.eval.Figure;
import dev.loupe.cli.eval.Score;
import dev.loupe.cli.eval.Trajectory;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import dev.loupe.testkit.Recordings;
import dev.loupe.testkit.sim.Renderer;
import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.opencv.core.MatOfKeyPoint;
import org.opencv.features2d.ORB;

/** The pipelines' pace and memory as whole processes, and their growth over a long drive. */
final class SpeedBenchmark {
    private static final String KITTI_HEIGHT = "--camera-height=1.65";
    private static final int YARDSTICK_FRAMES = 250;
    private static final int LONG_DRIVE_FRAMES = 17_000;
    private static final double LONG_DRIVE_METRES = 12_630;

    /** Repeats differ by up to a fifth, so the bound of a pace is half as much again as its figure. */
    private record Timed(String pipeline, String recording, double maxPace, int maxMegabytes, List<String> options) {
        Timed(String pipeline, String recording, double maxPace, int maxMegabytes, String... options) {
            this(pipeline, recording, maxPace, maxMegabytes, List.of(options));
        }
    }

    private SpeedBenchmark() {}

    static Table pace(Path scratch) throws IOException, InterruptedException {
        Table table = new Table("run", "pace", "ms a frame", "peak MB");
        for (Timed run : List.of(
                new Timed("drive", "kitti00", 1.8, 600, KITTI_HEIGHT),
                new Timed("drive", "kitti00", 1.7, 500, KITTI_HEIGHT, "--no-refine"),
                new Timed("general", "euroc-mh05", 2.5, 450),
                new Timed("general", "redkitchen", 3.7, 500),
                new Timed(
                        "general",
                        "tum-rpy",
                        Double.POSITIVE_INFINITY,
                        600,
                        "--camera=" + Recordings.path("tum-rpy/TUM1.yaml")),
                new Timed("drive", "kitti04", 3.2, 450, KITTI_HEIGHT),
                new Timed("lim", "kitti00", 3.1, 600),
                new Timed("song", "kitti00", 2.3, 600, KITTI_HEIGHT),
                new Timed("rittums", "kitti00", 3.3, 600),
                new Timed(
                        "learned",
                        "euroc-mh05",
                        3.7,
                        1000,
                        "--plugins=" + Learned.plugins(),
                        "--models=" + Recordings.path("models")))) {
            Path video = Recordings.path(run.recording + "/video.mp4");
            double before = yardstick(video);
            Path out = scratch.resolve("run");
            Usage usage = Usage.ofRun(
                    video,
                    out,
                    Stream.concat(Stream.of("--pipeline", run.pipeline), run.options.stream())
                            .toArray());
            double each = usage.seconds()
                    / new Results(out).summary().required("frames").asInt();
            table.row(
                    "`" + run.pipeline + "`, " + run.recording
                            + (run.options.contains("--no-refine") ? ", `--no-refine`" : ""),
                    atMost(2 * each / (before + yardstick(video)), run.maxPace),
                    1000 * each,
                    atMost(usage.peakMegabytes(), run.maxMegabytes));
        }
        return table;
    }

    /** With one core, the stages' times are processor times, of which the compiler's share is a part. */
    static Table cores(Path scratch) throws IOException, InterruptedException {
        Table table = new Table("cores", "seconds", "processor seconds", "reading, %", "the frame loop, %");
        for (String cores : List.of("0", "0,1")) {
            Path out = scratch.resolve("run");
            ProcessBuilder command =
                    Invocation.command("run", Recordings.path("kitti00/video.mp4"), KITTI_HEIGHT, "--out", out);
            command.command(Stream.concat(Stream.of("taskset", "-c", cores), command.command().stream())
                    .toList());
            Usage usage = Usage.of(command, Usage.logOf(out));
            JsonNode stages = new Results(out).summary().required("stageSeconds");
            double loop = Stream.of("track", "map", "scale", "loopClose")
                    .mapToDouble(stage -> stages.required(stage).asDouble())
                    .sum();
            table.row(
                    cores.split(",").length,
                    usage.seconds(),
                    usage.cpuSeconds(),
                    100 * stages.required("read").asDouble() / usage.cpuSeconds(),
                    100 * loop / usage.cpuSeconds());
        }
        return table;
    }

    static Table realtime(Path scratch) throws IOException, InterruptedException {
        Path out = scratch.resolve("run");
        Usage.ofRun(Recordings.path("kitti00/video.mp4"), out, KITTI_HEIGHT, "--realtime");
        Results results = new Results(out);
        double[] times = Doubles.toArray(results.column("ms")
                .subList(
                        (int) results.column("time").stream()
                                .filter(time -> time <= 1)
                                .count(),
                        results.column("ms").size()));
        Table table =
                new Table("run", "median ms", "99th percentile", "slowest", "frames dropped", "loops", "ate_sim3");
        table.row(
                "`drive`, kitti00",
                Quantiles.median(times),
                Quantiles.of(times, 0.99),
                Quantiles.of(times, 1),
                results.summary().required("dropped"),
                atLeast(results.summary().required("loops").size(), 1),
                atMost(results.score(RealRun.truthOf("kitti00")).get(Figure.ATE_SIM3), 1.6));
        return table;
    }

    /** The seconds that one thread takes to decode a frame and extract 2,000 ORB features. */
    private static double yardstick(Path video) {
        OpenCv.load();
        try (FrameSource source = Scenes.LOUPE.openInput(video.toString(), 10);
                Mats mats = new Mats()) {
            ORB orb = mats.keep(ORB.create(2000));
            return Machine.seconds(() -> IntStream.range(0, YARDSTICK_FRAMES).forEach(n -> {
                        Image image = mats.keep(source.next().orElseThrow().image());
                        orb.detectAndCompute(
                                mats.own(OpenCv.view(image)),
                                mats.create(),
                                mats.own(new MatOfKeyPoint()),
                                mats.create());
                    }))
                    / YARDSTICK_FRAMES;
        }
    }

    /** The drive is rendered once, into a file of 2 GB, so that the simulator's time and memory do not count. */
    static Table growth(Path scratch) throws IOException, InterruptedException {
        List<Pose> route = Route.zigzag(LONG_DRIVE_METRES, LONG_DRIVE_FRAMES);
        Path video = scratch.resolveSibling("long-drive.y4m");
        if (!Files.exists(video)) {
            Files.move(render(route, scratch.resolve("new.y4m")), video);
        }
        Path out = scratch.resolve("run");
        Usage usage = Usage.ofRun(
                video, out, "--fov=" + Scenes.FIELD_OF_VIEW, "--fix-camera", "--camera-height=" + Route.CAMERA_HEIGHT);
        Results results = new Results(out);
        Map<Figure, Double> figures = Score.of(
                new Trajectory(
                        "truth",
                        IntStream.range(0, route.size())
                                .mapToObj(frame -> frame / 10.0)
                                .toList(),
                        route),
                results.trajectory());
        Table table = new Table(
                "frames",
                "keyframes",
                "seconds",
                "of which refining",
                "peak MB",
                "coverage",
                "t_rel",
                "ms a frame in each tenth");
        table.row(
                route.size(),
                results.summary().required("keyframes"),
                usage.seconds(),
                results.summary().requiredAt("/stageSeconds/refine").asDouble(),
                atMost(usage.peakMegabytes(), 900),
                atLeast(figures.get(Figure.COVERAGE), 0.99),
                atMost(figures.get(Figure.T_REL), 0.6),
                Lists.partition(results.column("ms"), route.size() / 10).stream()
                        .map(tenth -> String.format(Locale.ROOT, "%.1f", Stats.meanOf(tenth)))
                        .collect(Collectors.joining(", ")));
        return table;
    }

    private static Path render(List<Pose> route, Path file) throws IOException {
        Renderer renderer = new Renderer(Town.of(8), Scenes.CAMERA);
        int header = Scenes.video(List.of()).length;
        try (OutputStream out = Files.newOutputStream(file)) {
            for (List<Integer> part :
                    Lists.partition(IntStream.range(0, route.size()).boxed().toList(), 50)) {
                byte[] bytes = Scenes.video(part.parallelStream()
                        .map(frame -> renderer.render(route.get(frame), frame))
                        .toList());
                int start = part.get(0) == 0 ? 0 : header;
                out.write(bytes, start, bytes.length - start);
            }
        }
        return file;
    }
}
