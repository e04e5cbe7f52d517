package dev.loupe.cli.benchmark;

import static dev.loupe.cli.benchmark.Table.atLeast;
import static dev.loupe.cli.benchmark.Table.atMost;
import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.math.Quantiles;
import dev.loupe.cli.Browser;
import dev.loupe.cli.Invocation;
import dev.loupe.cli.RealRun;
import dev.loupe.cli.Results;
import dev.loupe.cli.Scenes;
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.RunListener;
import dev.loupe.runtime.RunSettings;
import dev.loupe.runtime.SavedMap;
import dev.loupe.testkit.Recordings;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Saved maps and the pages: localising on kitti00, the cost of the live view, and drawing a million points. */
final class MapsBenchmark {
    private MapsBenchmark() {}

    private static Path video() {
        return Recordings.path("kitti00/video.mp4");
    }

    static Table maps(Path scratch) throws IOException {
        Path map = scratch.resolve("map.loupe");
        Invocation.here("run", video(), "--camera-height", 1.65, "--frames", "0:1000", "--out", scratch)
                .exits(0);
        Invocation.here(
                        "run",
                        video(),
                        "--map",
                        map,
                        "--localize",
                        "--frames",
                        "1570:1630",
                        "--out",
                        scratch.resolve("again"))
                .exits(0);
        Invocation.here(
                "run",
                video(),
                "--map",
                map,
                "--localize",
                "--frames",
                "1100:1300",
                "--out",
                scratch.resolve("elsewhere"));
        double[] errors = RealRun.revisitErrors(scratch, scratch.resolve("again"));
        int misplaced = new Results(scratch.resolve("elsewhere"))
                .lines("trajectory.tum")
                .size();
        double loading =
                Machine.fork(MapsBenchmark.class, "@" + Invocation.HOME.resolve("bin/jvm.options"), "-Dmap=" + map)[0];
        return new Table(
                        "map of",
                        "posed of 1570:1630",
                        "median error",
                        "largest error",
                        "posed of 1100:1300",
                        "map, MB",
                        "loading, s")
                .row(
                        "0:1000",
                        atLeast(errors.length, 54),
                        Quantiles.median(errors),
                        atMost(Arrays.stream(errors).max().orElseThrow(), 1.5),
                        atMost(misplaced, 0),
                        Files.size(map) / 1e6,
                        loading);
    }

    /** Loads the map in a new JVM, up to a run that is ready for its first frame. */
    public static void main(String[] unused) {
        Loupe loupe = Scenes.LOUPE;
        loupe.start(loupe.pipeline("drive", List.of()), Scenes.CAMERA, RunSettings.defaults(), new RunListener() {})
                .close();
        System.out.println(Machine.seconds(() -> {
            SavedMap map = loupe.readMap(Path.of(System.getProperty("map")));
            loupe.start(
                            loupe.pipeline(map, Loupe.LOCALIZE),
                            Scenes.CAMERA,
                            RunSettings.defaults().withMap(map),
                            new RunListener() {})
                    .close();
        }));
    }

    /** The reader asks as often as the page does, but draws nothing: a browser's own work is not the run's. */
    static Table view(Path scratch) throws IOException {
        Map<String, List<Double>> seconds = new LinkedHashMap<>();
        for (int round = 0; round < 3; round++) {
            for (String kind : List.of("off", "on, with no browser", "on, and read")) {
                seconds.computeIfAbsent(kind, key -> new ArrayList<>()).add(timedRun(kind, scratch.resolve(kind)));
                assertThat(scratch.resolve(kind + "/trajectory.tum"))
                        .hasSameBinaryContentAs(scratch.resolve("off/trajectory.tum"));
            }
        }
        Table table = new Table("`--view`", "seconds");
        seconds.forEach((kind, all) -> table.row(kind, Collections.min(all)));
        return table;
    }

    private static double timedRun(String kind, Path out) throws IOException {
        long start = System.nanoTime();
        Process process = Invocation.command(
                        "run",
                        video(),
                        "--camera-height",
                        1.65,
                        "--frames",
                        ":700",
                        "--out",
                        out,
                        "--view=" + !kind.equals("off"))
                .start();
        process.errorReader()
                .lines()
                .filter(line -> line.startsWith("live view: ") && kind.endsWith("read"))
                .forEach(line -> {
                    poll(line.substring("live view: ".length()) + "frame", 150);
                    poll(line.substring("live view: ".length()) + "data", 600);
                });
        process.onExit().join();
        return (System.nanoTime() - start) / 1e9;
    }

    private static void poll(String address, int pause) {
        new Thread(() -> {
                    HttpClient client = HttpClient.newHttpClient();
                    try {
                        while (true) {
                            client.send(
                                    HttpRequest.newBuilder(URI.create(address)).build(),
                                    HttpResponse.BodyHandlers.discarding());
                            Thread.sleep(pause);
                        }
                    } catch (IOException | InterruptedException ended) {
                        // The run is over.
                    }
                })
                .start();
    }

    static Table page(Path scratch) throws IOException {
        Invocation.here("run", Recordings.path("kitti04/video.mp4"), "--frames", ":60", "--out", scratch)
                .exits(0);
        try (Browser browser = new Browser()) {
            browser.open(scratch.resolve("report.html").toUri());
            List<?> figures = (List<?>) browser.evaluate("""
                    (async () => {
                      const few = floats(run.points), many = Float32Array.from({length: 3e6}, (_, i) => few[i % few.length] + Math.random());
                      scene.setLayer('points', 'POINTS', many, new Uint8Array(3e6).fill(200), 1.6);
                      const times = [];
                      for (let n = 0; n < 120; n++) {
                        scene.orbit.set({heading: n / 50});
                        times.push(await new Promise(requestAnimationFrame));
                      }
                      return [Math.round(59000 / (times[119] - times[60])), Math.round(Math.min(1e6, scene.budget))];
                    })()""");
            return new Table("points", "frames a second while turning", "points drawn meanwhile")
                    .row(1_000_000, figures.get(0), figures.get(1));
        }
    }
}
