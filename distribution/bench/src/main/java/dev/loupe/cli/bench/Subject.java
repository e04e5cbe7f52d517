package dev.loupe.cli.bench;

import static java.util.Objects.requireNonNull;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.camera.Rig;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.InputException;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.output.FrameResult;
import dev.loupe.api.output.RunResult;
import dev.loupe.cli.eval.GroundTruth;
import dev.loupe.runtime.Footage;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One input with known poses, on which parts are measured.
 *
 * @param reference where the poses come from, in words
 * @param poses world-from-camera, by the frames' indices
 * @param footage opens the input anew
 */
public record Subject(
        String name,
        String reference,
        CameraModel camera,
        NavigableMap<Integer, Pose> poses,
        Supplier<Footage> footage) {
    /**
     * Takes the poses from the truth, or else from a run, which also finds an unknown camera.
     *
     * @param run makes a refined default run
     */
    public static Subject of(
            String name, Supplier<Footage> footage, Optional<GroundTruth> truth, Function<Footage, RunResult> run) {
        try (Footage open = footage.get()) {
            if (open.camera() instanceof Rig || open.frames().isLive()) {
                throw new InputException(
                        name + ": parts are measured on one camera's recording, not on a rig or a stream");
            }
            NavigableMap<Integer, Pose> poses = new TreeMap<>();
            Optional<BiFunction<Integer, Double, Optional<Pose>>> truePose = truth.map(GroundTruth::byFrame);
            BiConsumer<Integer, Double> addTrue = (index, time) ->
                    truePose.orElseThrow().apply(index, time).ifPresent(pose -> poses.put(index, pose));
            String reference = truth.map(
                            known -> "the ground truth " + known.poses().name())
                    .orElse("");
            CameraModel camera = open.camera();
            if (truth.isPresent() && !open.needsEstimate()) {
                framesOf(open).forEach(frame -> addTrue.accept(frame.index(), frame.time()));
            } else {
                RunResult result = run.apply(open);
                List<Integer> keyframes = result.largestMap();
                if (keyframes.isEmpty()) {
                    throw new InputException(name + ": a default run gives no trajectory, so there is no reference");
                }
                camera = result.camera(keyframes.get(keyframes.size() - 1)).orElse(camera);
                for (FrameResult frame : result.frames()) {
                    if (truth.isPresent()) {
                        addTrue.accept(frame.index(), frame.time());
                    } else if (frame.map() == 1) {
                        poses.put(frame.index(), frame.worldFromCamera().orElseThrow());
                    }
                }
                String grade = result.verdict().orElseThrow().grade().key();
                reference = truth.isPresent()
                        ? reference + ", with an estimated camera"
                        : "a refined default run, graded " + grade + ", since there is no ground truth";
            }
            if (poses.size() < 2) {
                throw new InputException(
                        name + ": its frames have no poses in " + reference + "; do both use the same clock?");
            }
            return new Subject(name, reference, camera, poses, footage);
        }
    }

    private static Stream<Frame> framesOf(Footage footage) {
        return Stream.generate(() -> footage.frames().nextReadable(warning -> {}))
                .takeWhile(Optional::isPresent)
                .map(Optional::orElseThrow);
    }

    Pose poseOf(Frame frame) {
        return requireNonNull(poses.get(frame.index()));
    }

    /** Those of some frames that can be read and have a pose. */
    NavigableMap<Integer, Frame> read(NavigableSet<Integer> wanted) {
        NavigableMap<Integer, Frame> frames = new TreeMap<>();
        try (Footage open = footage.get()) {
            framesOf(open)
                    .takeWhile(frame -> frame.index() <= wanted.last())
                    .filter(frame -> wanted.contains(frame.index()) && poses.containsKey(frame.index()))
                    .forEach(frame -> frames.put(frame.index(), frame));
        }
        return frames;
    }

    /** Up to {@code count} frames at even steps of the distance travelled, so that a standstill gets few. */
    NavigableSet<Integer> alongPath(int count, int lastFrame) {
        NavigableMap<Double, Integer> byDistance = new TreeMap<>();
        double travelled = 0;
        Vec3 last = poses.firstEntry().getValue().translation();
        for (Map.Entry<Integer, Pose> pose :
                poses.headMap(Math.max(poses.firstKey(), lastFrame), true).entrySet()) {
            travelled += last.distanceTo(pose.getValue().translation()) + 1e-9;
            last = pose.getValue().translation();
            byDistance.put(travelled, pose.getKey());
        }
        double total = travelled;
        return IntStream.range(0, count)
                .mapToObj(n -> requireNonNull(byDistance.ceilingEntry(total * (n + 0.5) / count))
                        .getValue())
                .collect(Collectors.toCollection(TreeSet::new));
    }
}
