package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.Image;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.output.FrameResult;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.slam.Loop;
import dev.loupe.cli.eval.Figure;
import dev.loupe.cli.eval.Score;
import dev.loupe.cli.eval.Trajectory;
import dev.loupe.runtime.Footage;
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.RunListener;
import dev.loupe.runtime.RunOutcome;
import dev.loupe.runtime.RunSettings;
import dev.loupe.testkit.sim.ListSource;
import dev.loupe.testkit.sim.Renderer;
import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The installed plugins in this process, run on simulated pictures. */
public final class Scenes {
    public static final int WIDTH = 480;
    public static final int HEIGHT = 240;
    public static final double FIELD_OF_VIEW = 85;
    public static final Loupe LOUPE = Loupe.open(List.of(Invocation.HOME.resolve("plugins")));
    public static final CameraModel CAMERA =
            LOUPE.camera(Calibration.ofFieldOfView(WIDTH, HEIGHT, FIELD_OF_VIEW), WIDTH, HEIGHT, notice -> {});
    public static final Image BLACK = Image.of(new byte[WIDTH * HEIGHT], WIDTH, HEIGHT);

    private Scenes() {}

    public static List<Image> render(Town town, List<Pose> route) {
        return renderDistorted(town, route, 0);
    }

    /** Through a lens with radial distortion that {@link #CAMERA} knows nothing of. */
    public static List<Image> renderDistorted(Town town, List<Pose> route, double k1) {
        return new SharedPictures(town, route, k1);
    }

    /** Each band of rows from where the camera is when it is read; {@code readout} is a share of a frame's time. */
    public static List<Image> renderRolling(Town town, int frames, DoubleFunction<Pose> path, double readout) {
        int rows = 4;
        List<Renderer> bands = IntStream.range(0, HEIGHT / rows)
                .mapToObj(band -> new Renderer(town, new Band(band * rows, WIDTH, rows)))
                .toList();
        return IntStream.range(0, frames)
                .parallel()
                .mapToObj(frame -> {
                    byte[] grey = new byte[WIDTH * HEIGHT];
                    for (int band = 0; band < bands.size(); band++) {
                        bands.get(band)
                                .render(
                                        path.apply(frame + readout * ((band + 0.5) / bands.size() - 0.5)),
                                        1000L * frame + band)
                                .pixels()
                                .get(grey, band * rows * WIDTH, rows * WIDTH);
                    }
                    return Image.of(grey, WIDTH, HEIGHT);
                })
                .toList();
    }

    private record Band(int top, int width, int height) implements CameraModel {
        @Override
        public Vec3 unproject(double x, double y) {
            return CAMERA.unproject(x, y + top);
        }

        @Override
        public boolean project(Vec3 point, double[] pixel) {
            boolean seen = CAMERA.project(point, pixel);
            pixel[1] -= top;
            return seen;
        }
    }

    public static RunOutcome outcome(List<Image> pictures, RunSettings settings, String pipeline, String... overrides) {
        List<String> lighter = new ArrayList<>(List.of(overrides));
        if (List.of("lim", "song").contains(pipeline)) {
            lighter.add(0, "detector.maxFeatures=1000");
        }
        RunOutcome outcome = LOUPE.run(
                LOUPE.pipeline(pipeline, lighter),
                new Footage(new ListSource(WIDTH, HEIGHT, pictures.size(), pictures::get), CAMERA),
                settings,
                new RunListener() {});
        outcome.failure().ifPresent(failure -> {
            throw failure;
        });
        return outcome;
    }

    public static RunResult runInMetres(List<Image> pictures, String pipeline, String... overrides) {
        return outcome(pictures, RunSettings.defaults().withCameraHeight(Route.CAMERA_HEIGHT), pipeline, overrides)
                .result();
    }

    public static RunResult run(List<Image> pictures, String pipeline, String... overrides) {
        return outcome(pictures, RunSettings.defaults(), pipeline, overrides).result();
    }

    /** Scores the largest map. */
    public static Map<Figure, Double> score(RunResult result, List<Pose> route) {
        return Score.of(
                new Trajectory(
                        "truth", result.frames().stream().map(FrameResult::time).toList(), route),
                largestMap(result, FrameResult::worldFromCamera));
    }

    public static Trajectory largestMap(RunResult result, Function<FrameResult, Optional<Pose>> pose) {
        List<FrameResult> posed = result.frames().stream()
                .filter(frame -> frame.map() == 1 && pose.apply(frame).isPresent())
                .toList();
        return new Trajectory(
                "estimate",
                posed.stream().map(FrameResult::time).toList(),
                posed.stream().map(frame -> pose.apply(frame).orElseThrow()).toList());
    }

    /** The loops that join {@link #wrongPlaces}, or whose ends are finally turned over 5 degrees off the truth. */
    public static int falseLoops(RunResult result, Trajectory truth) {
        MapView map = result.map();
        return (int) result.loops().stream()
                .filter(loop -> joinsWrongPlaces(loop, map, truth) || turnError(loop, map, truth) > Math.toRadians(5))
                .count();
    }

    /** The loops whose ends truly lie farther apart than the range of what they see. */
    public static int wrongPlaces(RunResult result, Trajectory truth) {
        return (int) result.loops().stream()
                .filter(loop -> joinsWrongPlaces(loop, result.map(), truth))
                .count();
    }

    private static Pose truePose(int keyframe, MapView map, Trajectory truth) {
        double time = map.keyframe(keyframe).time();
        Double nearest = Collections.min(truth.times(), Comparator.comparingDouble(other -> Math.abs(other - time)));
        return truth.poses().get(truth.times().indexOf(nearest));
    }

    private static double turnError(Loop loop, MapView map, Trajectory truth) {
        Pose real = truePose(loop.matchedKeyframe(), map, truth).inverse().times(truePose(loop.keyframe(), map, truth));
        Similarity believed =
                map.worldFromKeyframe(loop.matchedKeyframe()).inverse().times(map.worldFromKeyframe(loop.keyframe()));
        return believed.rotation().inverse().times(real.rotation()).angle();
    }

    private static boolean joinsWrongPlaces(Loop loop, MapView map, Trajectory truth) {
        int keyframe = loop.keyframe();
        Vec3 place = map.worldFromKeyframe(keyframe).translation();
        Vec3 truePlace = truePose(keyframe, map, truth).translation();
        // The true length of the map's unit, from the way to the tenth nearest keyframe.
        int[] near = map.neighbourhood(keyframe, 10);
        int other = near[near.length - 1];
        double unit = truePlace.distanceTo(truePose(other, map, truth).translation())
                / place.distanceTo(map.worldFromKeyframe(other).translation());
        double range = Quantiles.median(
                IntStream.range(0, map.keyframe(keyframe).features().size())
                        .map(feature -> map.landmarkAt(keyframe, feature))
                        .filter(landmark -> landmark != MapView.NONE)
                        .mapToDouble(landmark -> map.pointInWorld(landmark).distanceTo(place))
                        .toArray());
        return truePlace.distanceTo(truePose(loop.matchedKeyframe(), map, truth).translation()) > unit * range;
    }

    /** For a run on the pictures of a route. */
    public static void assertNoFalseLoop(RunResult result, List<Pose> route) {
        List<Double> times = result.frames().stream().map(FrameResult::time).toList();
        assertThat(falseLoops(result, new Trajectory("truth", times, route)))
                .as("false loops")
                .isZero();
    }

    /** Writes pictures as numbered PGM files. */
    public static Path save(List<Image> pictures, Path folder) throws IOException {
        Files.createDirectories(folder);
        for (int i = 0; i < pictures.size(); i++) {
            Image picture = pictures.get(i);
            byte[] grey = new byte[picture.width() * picture.height()];
            picture.pixels().get(grey);
            try (OutputStream out = Files.newOutputStream(folder.resolve(i + ".pgm"))) {
                out.write(("P5 " + picture.width() + " " + picture.height() + " 255\n")
                        .getBytes(StandardCharsets.US_ASCII));
                out.write(grey);
            }
        }
        return folder;
    }

    /** Writes pictures into a folder, with their camera and their true poses. */
    public static Path dataset(List<Image> pictures, List<Pose> route, Path folder) throws IOException {
        save(pictures, folder);
        new ObjectMapper()
                .writeValue(
                        folder.resolve("camera.json").toFile(),
                        Calibration.ofFieldOfView(WIDTH, HEIGHT, FIELD_OF_VIEW).values());
        saveTruth(route, folder.resolve("groundtruth.tum"));
        return folder;
    }

    public static Path saveTruth(List<Pose> route, Path file) throws IOException {
        return Files.write(
                file,
                IntStream.range(0, route.size())
                        .mapToObj(i -> {
                            Vec3 place = route.get(i).translation();
                            return DoubleStream.concat(
                                            DoubleStream.of(i / 10.0, place.x(), place.y(), place.z()),
                                            Arrays.stream(
                                                    route.get(i).rotation().quaternion()))
                                    .mapToObj(Double::toString)
                                    .collect(Collectors.joining(" "));
                        })
                        .toList());
    }

    /** The bytes of a video file. */
    public static byte[] video(List<Image> pictures) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.writeBytes(Videos.header(WIDTH, HEIGHT));
        pictures.forEach(picture -> out.writeBytes(Videos.frame(picture)));
        return out.toByteArray();
    }
}
