package dev.loupe.testkit;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.output.FrameResult;
import dev.loupe.api.output.RunResult;
import dev.loupe.testkit.sim.Route;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The result of {@link PluginTester#drive}, with its error against the exact route. */
public final class SimulatedDrive {
    /** 32 m in 41 frames, with half a right turn. */
    static final List<Pose> ROUTE = Route.roundBlock(32, 0.8);

    private final RunResult result;

    SimulatedDrive(RunResult result) {
        this.result = result;
    }

    public RunResult result() {
        return result;
    }

    /** The largest map's share of the frames. */
    public double coverage() {
        return (double) result.largestMapFrames() / ROUTE.size();
    }

    /** The RMS error of that map's positions in metres, after the best similarity; infinite with under three. */
    public double error() {
        return error(result.frames().stream()
                .filter(frame -> frame.map() == 1)
                .collect(Collectors.toMap(
                        FrameResult::index, frame -> frame.worldFromCamera().orElseThrow())));
    }

    static double error(Map<Integer, Pose> worldFromFrames) {
        List<Integer> frames = worldFromFrames.keySet().stream().sorted().toList();
        if (frames.size() < 3) {
            return Double.POSITIVE_INFINITY;
        }
        List<Vec3> found =
                frames.stream().map(worldFromFrames::get).map(Pose::translation).toList();
        List<Vec3> truth =
                frames.stream().map(ROUTE::get).map(Pose::translation).toList();
        Similarity fit = Similarity.fit(found, truth, true);
        return Math.sqrt(IntStream.range(0, found.size())
                .mapToDouble(i -> Math.pow(fit.apply(found.get(i)).distanceTo(truth.get(i)), 2))
                .average()
                .orElseThrow());
    }

    /** How often the part in a slot, named as in a pipeline file, was called. */
    public long calls(String slot) {
        return Optional.ofNullable(result.parts().get(slot))
                .orElseThrow(() -> new IllegalArgumentException("there is no slot '" + slot + "'"))
                .calls();
    }
}
