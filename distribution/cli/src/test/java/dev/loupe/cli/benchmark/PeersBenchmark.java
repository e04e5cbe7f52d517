package dev.loupe.cli.benchmark;

import static dev.loupe.cli.benchmark.Table.atLeast;
import static dev.loupe.cli.benchmark.Table.atMost;

import com.google.common.collect.Lists;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.cli.Invocation;
import dev.loupe.cli.RealRun;
import dev.loupe.cli.Results;
import dev.loupe.cli.eval.Figure;
import dev.loupe.cli.eval.Score;
import dev.loupe.cli.eval.Trajectory;
import dev.loupe.testkit.Recordings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Uncalibrated video beside two other programs, which must be installed: FFmpeg's and COLMAP. */
final class PeersBenchmark {
    private static final int COLMAP_FRAMES = 200;

    private PeersBenchmark() {}

    /** 600 frames of redkitchen, enlarged and with noise, at a phone's bit rate. The slow encoding is done once. */
    static Table largeVideo(Path scratch) throws IOException, InterruptedException {
        Trajectory filmed = Trajectory.read(RealRun.truthOf("redkitchen"));
        Trajectory truth = new Trajectory(
                "truth",
                filmed.times().stream().limit(600).map(time -> time / 2).toList(),
                filmed.poses().subList(0, 600));
        Table table = new Table("pixel format", "ffmpeg, s", "Loupe, s", "ratio", "peak MB", "coverage", "ate_sim3");
        for (String format : List.of("yuv420p", "yuv420p10le")) {
            Path video = scratch.resolveSibling("4k-" + format + ".mp4").toAbsolutePath();
            if (!Files.exists(video)) {
                Usage.ofProgram(
                        scratch,
                        "ffmpeg -i ? -vf ? -r 60 -frames:v 600 -c:v libx265 -preset ultrafast -b:v 50M -y new.mp4",
                        Recordings.path("redkitchen/video.mp4").toAbsolutePath(),
                        "setpts=N/60/TB,crop=640:360,scale=3840:2160,noise=c0s=6:c0f=t,format=" + format);
                Files.move(scratch.resolve("new.mp4"), video);
            }
            double decoding =
                    Usage.ofProgram(scratch, "ffmpeg -i ? -f null -", video).seconds();
            Path out = scratch.resolve("run");
            Usage usage = Usage.ofRun(video, out);
            Map<Figure, Double> score = Score.of(truth, new Results(out).trajectory());
            table.row(
                    format,
                    decoding,
                    usage.seconds(),
                    usage.seconds() / decoding,
                    atMost(usage.peakMegabytes(), 1000),
                    atLeast(score.get(Figure.COVERAGE), 0.99),
                    atMost(score.get(Figure.ATE_SIM3), 0.05));
        }
        return table;
    }

    /** Both are scored on the frames that COLMAP is given. */
    static Table colmap(Path scratch) throws IOException, InterruptedException {
        Table table = new Table("run", "seconds", "peak MB", "frames posed", "ate_sim3");
        for (String recording : List.of("redkitchen", "euroc-mh05")) {
            Path folder = Files.createDirectories(scratch.resolve(recording));
            // A copy has no calibration beside it.
            Path video = Files.copy(Recordings.path(recording + "/video.mp4"), folder.resolve("video.mp4"));
            Path out = folder.resolve("run");
            Usage own = Usage.ofRun(video, out)
                    .then(Usage.of(
                            Invocation.command(
                                    "export",
                                    out.resolve("map.loupe"),
                                    "--format=colmap",
                                    "--out",
                                    folder.resolve("model")),
                            folder.resolve("export.log")));
            Trajectory whole = Trajectory.read(RealRun.truthOf(recording));
            int stride = Math.round((float) whole.times().size() / COLMAP_FRAMES);
            Trajectory truth =
                    new Trajectory("truth", everyNth(whole.times(), stride), everyNth(whole.poses(), stride));
            Trajectory tracked = new Results(out).trajectory();
            table.row(
                    "Loupe, " + recording,
                    own.seconds(),
                    own.peakMegabytes(),
                    tracked.poses().size() + " of " + whole.times().size(),
                    atMost(error(truth, tracked), 0.06));
            Usage theirs = reconstruct(folder, stride);
            Trajectory registered = largestModel(folder, truth.times());
            table.row(
                    "COLMAP, " + recording,
                    theirs.seconds(),
                    theirs.peakMegabytes(),
                    registered.poses().size() + " of " + truth.times().size(),
                    error(truth, registered));
        }
        return table;
    }

    private static <T> List<T> everyNth(List<T> all, int stride) {
        return Lists.partition(all, stride).stream().map(part -> part.get(0)).toList();
    }

    private static double error(Trajectory truth, Trajectory estimate) {
        return Score.of(truth, estimate).get(Figure.ATE_SIM3);
    }

    private static Usage reconstruct(Path folder, int stride) throws IOException, InterruptedException {
        Files.createDirectories(folder.resolve("images"));
        Files.createDirectories(folder.resolve("sparse"));
        return Usage.ofProgram(
                        folder,
                        "ffmpeg -i video.mp4 -vf ? -vsync 0 -start_number 0 images/%04d.png",
                        "select=not(mod(n\\," + stride + "))")
                .then(
                        Usage.ofProgram(
                                folder,
                                "colmap feature_extractor --database_path db --image_path images --ImageReader.single_camera 1 --SiftExtraction.use_gpu 0"))
                .then(Usage.ofProgram(folder, "colmap sequential_matcher --database_path db --SiftMatching.use_gpu 0"))
                .then(Usage.ofProgram(
                        folder, "colmap mapper --database_path db --image_path images --output_path sparse"));
    }

    private static Trajectory largestModel(Path folder, List<Double> times) throws IOException, InterruptedException {
        SortedMap<Double, Pose> largest = new TreeMap<>();
        for (int n = 0; Files.exists(folder.resolve("sparse/" + n)); n++) {
            String model = "sparse/" + n;
            Usage.ofProgram(
                    folder, "colmap model_converter --input_path ? --output_path ? --output_type TXT", model, model);
            SortedMap<Double, Pose> poses = new TreeMap<>();
            for (String line : Files.readAllLines(folder.resolve(model + "/images.txt"))) {
                if (line.endsWith(".png")) {
                    double[] row = Stream.of(line.replace(".png", "").split(" "))
                            .mapToDouble(Double::parseDouble)
                            .toArray();
                    poses.put(
                            times.get((int) row[9]),
                            new Pose(
                                            Rotation.ofQuaternion(row[2], row[3], row[4], row[1]),
                                            Vec3.at(Arrays.copyOfRange(row, 5, 8), 0))
                                    .inverse());
                }
            }
            largest = poses.size() > largest.size() ? poses : largest;
        }
        return new Trajectory("COLMAP", List.copyOf(largest.keySet()), List.copyOf(largest.values()));
    }
}
