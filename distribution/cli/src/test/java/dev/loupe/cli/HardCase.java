package dev.loupe.cli;

import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.output.FrameResult;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.api.output.RunResult;
import dev.loupe.cli.bench.Damage;
import dev.loupe.cli.eval.Trajectory;
import dev.loupe.runtime.Footage;
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.RunSettings;
import dev.loupe.runtime.SavedMap;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Queue;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A thinned copy of a recording, perhaps darkened or blurred, that is mapped or is localised in a map of the clean
 * frames.
 *
 * @param stride the number of frames from one that is kept to the next
 */
public record HardCase(String recording, int stride, Damage damage, boolean localised) {
    /** The stride of the frames of which the clean map is made. */
    private static final int CLEAN_STRIDE = 3;

    private static final double MAX_DEGREES = 7;

    /** Fewer positions fit almost any truth. */
    private static final int MIN_FITTED_POSITIONS = 5;

    /** Of the largest distance between two true positions, and beyond it a tenth of a metre. */
    private static final double MAX_SHARE = 0.05;

    /**
     * Of the frames, and of their poses in the largest map.
     *
     * @param unmarked the wrong poses that are not marked doubtful
     * @param doubted the correct poses that are
     */
    public record Count(int frames, int correct, int wrong, int unmarked, int doubted) {}

    public static List<HardCase> all() {
        List<HardCase> cases = new ArrayList<>();
        Map.of(
                        "euroc-mh05",
                        20,
                        "redkitchen",
                        30,
                        "tum-rpy",
                        15,
                        "arkit-room",
                        30,
                        "kitti04",
                        10,
                        "kitti00",
                        10,
                        "courthouse",
                        10)
                .forEach((recording, stride) -> cases.add(new HardCase(recording, stride, Damage.NONE, false)));
        for (Damage damage : List.of(Damage.DARK, Damage.BLURRED)) {
            Map.of("euroc-mh05", 10, "redkitchen", 20, "arkit-room", 20)
                    .forEach((recording, stride) -> cases.add(new HardCase(recording, stride, damage, false)));
            Stream.of("euroc-mh05", "redkitchen")
                    .forEach(recording -> cases.add(new HardCase(recording, 20, damage, true)));
        }
        cases.sort(Comparator.comparing(HardCase::localised)
                .thenComparing(HardCase::damage)
                .thenComparing(HardCase::recording));
        return cases;
    }

    public String name() {
        return recording + ", one frame in " + stride
                + (damage == Damage.NONE ? "" : ", " + damage.name().toLowerCase(Locale.ROOT))
                + (localised ? ", localised" : "");
    }

    /** {@code scratch} keeps the clean maps, for other cases with the same pipeline. */
    public Count run(String pipeline, Path scratch) {
        RunSettings settings = Learned.settings().withThreads(1);
        Trial trial = new Trial(pipeline, recording).with(Alteration.every(stride));
        List<Frame> frames = new ArrayList<>();
        try (Footage clean = trial.open()) {
            Stream.generate(clean.frames()::next)
                    .takeWhile(Optional::isPresent)
                    .map(Optional::get)
                    .forEach(frame -> frames.add(frame.withImage(damage.apply(frame))));
            RunResult result = Learned.run(
                    pipeline,
                    localised ? Loupe.LOCALIZE : List.of(),
                    new Footage(new Frames(frames), clean.camera()),
                    localised
                            ? settings.withMap(cleanMap(pipeline, scratch.resolve(pipeline.hashCode() + recording)))
                            : settings);
            Trajectory truth = trial.change().truth(Trajectory.read(RealRun.truthOf(recording)), result);
            List<Boolean> marks = result.frames().stream()
                    .filter(frame -> frame.map() == 1)
                    .map(FrameResult::isDoubtful)
                    .toList();
            return count(truth, Scenes.largestMap(result, FrameResult::worldFromCamera), marks);
        }
    }

    private SavedMap cleanMap(String pipeline, Path folder) {
        synchronized (folder.toString().intern()) {
            if (!Files.exists(folder.resolve("map.loupe"))) {
                Learned.loupe()
                        .export(
                                Learned.run(new Trial(pipeline, recording).with(Alteration.every(CLEAN_STRIDE)), 0, 1)
                                        .result(),
                                OutputFolder.open(folder));
            }
        }
        return Learned.loupe().readMap(folder.resolve("map.loupe"));
    }

    /**
     * A wrong stretch would spoil a fit to all positions, so each run of a few frames is fitted too, and the best fit
     * counts.
     */
    private static Count count(Trajectory truth, Trajectory estimate, List<Boolean> marks) {
        int[] partner = estimate.partnersOf(truth);
        int[] paired =
                IntStream.range(0, partner.length).filter(i -> partner[i] >= 0).toArray();
        List<Pose> real = Arrays.stream(paired).mapToObj(truth.poses()::get).toList();
        List<Pose> found = Arrays.stream(paired)
                .mapToObj(i -> estimate.poses().get(partner[i]))
                .toList();
        double extent = truth.poses().stream()
                .flatMapToDouble(a ->
                        truth.poses().stream().mapToDouble(b -> a.translation().distanceTo(b.translation())))
                .max()
                .orElseThrow();
        List<Integer> best = List.of();
        for (int length = paired.length; length >= MIN_FITTED_POSITIONS; length = length * 2 / 3) {
            for (int first = 0; first + length <= paired.length; first += 2) {
                Similarity fit = Similarity.fit(
                        positions(found.subList(first, first + length)),
                        positions(real.subList(first, first + length)),
                        true);
                List<Integer> agreeing = agreeing(real, found, fit, MAX_SHARE * extent + 0.1);
                best = agreeing.size() > best.size() ? agreeing : best;
            }
        }
        int marked =
                (int) Arrays.stream(paired).filter(i -> marks.get(partner[i])).count();
        int doubted =
                (int) best.stream().filter(n -> marks.get(partner[paired[n]])).count();
        int wrong = paired.length - best.size();
        return new Count(truth.poses().size(), best.size(), wrong, wrong - (marked - doubted), doubted);
    }

    private static List<Vec3> positions(List<Pose> poses) {
        return poses.stream().map(Pose::translation).toList();
    }

    /**
     * Positions say little of the roll about a straight path, so orientations are judged after the common rotation that
     * suits the most.
     */
    private static List<Integer> agreeing(
            List<Pose> real, List<Pose> found, Similarity realFromFound, double maxDistance) {
        List<Integer> near = IntStream.range(0, real.size())
                .filter(i -> realFromFound
                                .apply(found.get(i).translation())
                                .distanceTo(real.get(i).translation())
                        < maxDistance)
                .boxed()
                .toList();
        List<Rotation> offsets = IntStream.range(0, real.size())
                .mapToObj(i ->
                        real.get(i).rotation().times(found.get(i).rotation().inverse()))
                .toList();
        return near.stream()
                .map(common -> offsets.get(common).inverse())
                .map(undo -> near.stream()
                        .filter(i -> Math.toDegrees(undo.times(offsets.get(i)).angle()) < MAX_DEGREES)
                        .toList())
                .max(Comparator.comparingInt(List::size))
                .orElse(List.of());
    }

    private record Frames(int width, int height, Queue<Frame> left) implements FrameSource {
        Frames(List<Frame> all) {
            this(all.get(0).image().width(), all.get(0).image().height(), new ArrayDeque<>(all));
        }

        @Override
        public OptionalInt frameCount() {
            return OptionalInt.empty();
        }

        @Override
        public Optional<Frame> next() {
            return Optional.ofNullable(left.poll());
        }

        @Override
        public void close() {
            left.clear();
        }
    }
}
