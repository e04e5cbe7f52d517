package dev.loupe.cli.benchmark;

import com.google.common.base.Suppliers;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.cli.Scenes;
import dev.loupe.cli.bench.Damage;
import dev.loupe.cli.eval.Trajectory;
import dev.loupe.testkit.Recordings;
import dev.loupe.testkit.sim.Renderer;
import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import dev.loupe.testkit.sim.Van;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** The runs on which verdicts are measured. Every recording gets the same copies, whatever comes of them. */
final class VerdictCorpus {
    /** A video with its truth, which is for scoring alone. */
    record Input(Path video, Trajectory truth) {}

    /**
     * One run.
     *
     * @param source the recording or scene that it is made from
     * @param heldOut whether no threshold may be set on it
     * @param input is given a folder in which it may write the video
     * @param trueFocal in pixels if the run must estimate it and it is known; otherwise NaN
     */
    record Case(
            String source,
            String variant,
            boolean heldOut,
            Function<Path, Input> input,
            List<String> options,
            double trueFocal) {
        String name() {
            return source + ", " + variant;
        }
    }

    /** One in {@code stride} of its first {@code frames} frames makes the densest copy. */
    private record Source(String name, boolean heldOut, int frames, int stride, String calibration, double focal) {}

    /** A copy, the pipelines that run it with the calibration, and those that run it without. */
    private record Copy(String name, UnaryOperator<Clip> change, List<String> calibrated, List<String> uncalibrated) {}

    private static final String GENERAL = "general";
    private static final String LEARNED = "learned";
    private static final String LIM = "lim";

    private static final List<Source> SOURCES = List.of(
            new Source("turntable", false, 36, 1, "", 2887),
            new Source("cabinet", false, 58, 1, "camera.json", 535.4),
            new Source("courthouse", false, 286, 2, "camera.json", 314.5),
            new Source("redkitchen", false, 1000, 8, "K.txt", 525),
            new Source("tum-rpy", false, 723, 5, "TUM1.yaml", 517.3),
            new Source("kitti00", false, 450, 3, "calib.txt", 718.856),
            new Source("kitti04", true, 271, 3, "calib.txt", 707.09),
            new Source("euroc-mh05", true, 585, 5, "sensor.yaml", 458.654),
            new Source("arkit-room", true, 1806, 6, "camera.json", 212.69),
            new Source("drone-village", true, 200, 2, "camera.json", Double.NaN),
            new Source("temple", true, 200, 2, "camera.json", 1520.4));

    private static final List<Copy> COPIES = List.of(
            new Copy("dense", clip -> clip, List.of(GENERAL, LIM), List.of(GENERAL)),
            new Copy("reversed", Clip::reversed, List.of(GENERAL), List.of(LIM)),
            new Copy("halved", clip -> clip.every(2), List.of(GENERAL, LEARNED, LIM), List.of()),
            new Copy("halved and reversed", clip -> clip.every(2).reversed(), List.of(), List.of(GENERAL)),
            new Copy("quartered", clip -> clip.every(4), List.of(GENERAL, LEARNED), List.of(GENERAL)),
            new Copy("dark", clip -> clip.every(2).damaged(Damage.DARK), List.of(GENERAL), List.of()),
            new Copy("blurred", clip -> clip.every(2).damaged(Damage.BLURRED), List.of(GENERAL), List.of(GENERAL)),
            new Copy("dark, quartered", clip -> clip.every(4).damaged(Damage.DARK), List.of(LEARNED), List.of()));

    /** The failing cases that have a truth. Each is in the half of the recording that it is made from. */
    private static final List<String> FAILING = List.of("stabilised", "screen-recording", "rolling-shutter");

    private static final List<String> FAILING_HELD_OUT =
            List.of("fade-flicker", "repeated-frames", "clean-flight", "circular-fisheye", "dual-fisheye");

    private static final int TRAFFIC_FRAMES = 60;

    private VerdictCorpus() {}

    /** {@code failing} has a folder for each failing case. */
    static List<Case> all(Path failing) {
        List<Case> cases = new ArrayList<>();
        SOURCES.forEach(source -> addCopies(source, cases));
        FAILING.forEach(name -> cases.add(failingCase(failing.resolve(name), false)));
        FAILING_HELD_OUT.forEach(name -> cases.add(failingCase(failing.resolve(name), true)));
        addTraffic(2, false, cases);
        addTraffic(5, true, cases);
        return cases;
    }

    static boolean isHeldOut(String recording) {
        return SOURCES.stream().anyMatch(source -> source.heldOut && source.name.equals(recording));
    }

    private static void addCopies(Source source, List<Case> cases) {
        Supplier<Clip> dense = Suppliers.memoize(() -> Clip.read(source.name, source.frames, source.stride));
        String file = Recordings.path(source.name).resolve(source.calibration).toString();
        for (Copy copy : COPIES) {
            Function<Path, Input> input = folder -> written(copy.change.apply(dense.get()), folder);
            boolean hasNone = source.calibration.isEmpty();
            for (String pipeline : List.of(GENERAL, LEARNED, LIM)) {
                String variant = copy.name + ", " + pipeline;
                boolean calibrated = copy.calibrated.contains(pipeline);
                if (calibrated && !hasNone) {
                    List<String> options = List.of("--pipeline", pipeline, "--camera", file);
                    cases.add(new Case(source.name, variant, source.heldOut, input, options, Double.NaN));
                }
                if (copy.uncalibrated.contains(pipeline) || (calibrated && hasNone)) {
                    List<String> options = List.of("--pipeline", pipeline);
                    cases.add(new Case(
                            source.name, variant + ", uncalibrated", source.heldOut, input, options, source.focal));
                }
            }
        }
    }

    private static Input written(Clip clip, Path folder) {
        return new Input(clip.write(folder.resolve("video.y4m")), clip.truth());
    }

    private static Case failingCase(Path folder, boolean heldOut) {
        Function<Path, Input> input =
                unused -> new Input(folder.resolve("video.mp4"), Trajectory.read(folder.resolve("groundtruth.tum")));
        return new Case("failing cases", folder.getFileName().toString(), heldOut, input, List.of(), Double.NaN);
    }

    /** Vans drive along the road at seven tenths of its pace, in the lane to the right. */
    private static void addTraffic(int town, boolean heldOut, List<Case> cases) {
        List<Pose> road = Route.roundBlock(80, 0.8);
        Rotation right = Rotation.exp(new Vec3(0, Math.PI / 2, 0));
        record Drive(String name, IntFunction<Pose> pose) {}
        List<Drive> drives = List.of(
                new Drive("in traffic", road::get),
                new Drive("behind a van", i -> along(road, 18 + 0.7 * i, Rotation.IDENTITY, 3.5)),
                new Drive("beside a van", i -> along(road, 22 + 0.77 * i, right, 0.5)),
                new Drive("overtaken by vans", i -> along(road, 30 + 0.1 * i, right, 0)));
        for (Drive drive : drives) {
            List<Pose> route =
                    IntStream.range(0, TRAFFIC_FRAMES).mapToObj(drive.pose).toList();
            Supplier<Clip> clip = Suppliers.memoize(() -> {
                Renderer renderer = new Renderer(Town.of(town), Scenes.CAMERA);
                return Clip.of(
                        IntStream.range(0, route.size())
                                .mapToObj(i -> renderer.render(route.get(i), i, Van.along(road, i)))
                                .toList(),
                        route);
            });
            for (String pipeline : List.of(GENERAL, LIM)) {
                cases.add(new Case(
                        "simulated traffic",
                        "town " + town + ", " + drive.name + ", " + pipeline,
                        heldOut,
                        folder -> written(clip.get(), folder),
                        List.of("--pipeline", pipeline, "--fov", "" + Scenes.FIELD_OF_VIEW, "--fix-camera"),
                        Double.NaN));
            }
        }
    }

    private static Pose along(List<Pose> road, double place, Rotation turn, double metresAside) {
        return road.get((int) place)
                .towards(road.get((int) place + 1), place % 1)
                .times(new Pose(turn, new Vec3(metresAside, 0, 0)));
    }
}
