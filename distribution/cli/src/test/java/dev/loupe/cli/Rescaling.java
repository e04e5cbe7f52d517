package dev.loupe.cli;

import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.ScaleCorrector;
import dev.loupe.api.telemetry.KnownDistance;
import dev.loupe.api.telemetry.MetricScale;
import dev.loupe.api.telemetry.Sensor;
import dev.loupe.api.telemetry.SensorLog;
import dev.loupe.api.verdict.Reason;
import dev.loupe.cli.eval.Trajectory;
import dev.loupe.runtime.Parts;
import dev.loupe.runtime.RunSettings;
import dev.loupe.runtime.SavedMap;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;

/** A finished run, on copies of which a scale corrector can conclude without the frames being tracked again. */
public record Rescaling(SavedMap map, Trajectory frames) {
    private static final double ROUNDING_SECONDS = 1e-4;

    /** What a corrector has made of the run. */
    public record Outcome(
            Trajectory trajectory,
            Optional<MetricScale> scale,
            List<String> warnings,
            List<Reason> doubts,
            MapView map) {}

    /** Of a run's largest map, whose posed frames are counted from 0. */
    public static Rescaling of(Path results) {
        return new Rescaling(
                Scenes.LOUPE.readMap(results.resolve("map.loupe")), Trajectory.read(results.resolve("trajectory.tum")));
    }

    public Outcome with(List<SensorLog> logs, String... overrides) {
        return conclude(logs, List.of(), overrides);
    }

    public Outcome withDistances(List<KnownDistance> distances) {
        return conclude(List.of(), distances, "scaleCorrector=distance");
    }

    private Outcome conclude(List<SensorLog> logs, List<KnownDistance> distances, String... overrides) {
        RunResult saved = Scenes.LOUPE.resultOf(map, "metric");
        MapStore store = (MapStore) saved.map();
        Ending ending = new Ending(store, saved.largestMap(), logs, distances);
        try (Parts parts = Scenes.LOUPE.assemble(
                Scenes.LOUPE.pipeline("general", List.of(overrides)),
                Scenes.CAMERA,
                RunSettings.defaults(),
                store,
                ending)) {
            parts.get(ScaleCorrector.class).conclude(ending);
        }
        return new Outcome(
                new Trajectory(
                        "estimate",
                        frames.times(),
                        ending.poses.stream()
                                .map(pose -> pose.worldFromCamera(store))
                                .toList()),
                store.scaleOf(saved.maps().get(0)),
                ending.warnings,
                ending.doubts,
                store);
    }

    private final class Ending implements ScaleCorrector.Recording, RunContext {
        private final List<SensorLog> logs;
        private final List<FramePose> poses = new ArrayList<>();
        private final List<String> warnings = new ArrayList<>();
        private final List<Reason> doubts = new ArrayList<>();
        private final List<KnownDistance> distances;
        private final MapStore store;

        Ending(MapStore store, List<Integer> keyframes, List<SensorLog> logs, List<KnownDistance> distances) {
            this.store = store;
            this.logs = logs;
            this.distances = distances;
            int n = 0;
            for (int i = 0; i < frames.poses().size(); i++) {
                double time = frames.times().get(i) + ROUNDING_SECONDS;
                while (n + 1 < keyframes.size()
                        && store.keyframe(keyframes.get(n + 1)).time() <= time) {
                    n++;
                }
                int keyframe = keyframes.get(n);
                poses.add(new FramePose(
                        i,
                        keyframe,
                        store.worldFromKeyframe(keyframe)
                                .inverse()
                                .times(frames.poses().get(i)),
                        1));
            }
        }

        @Override
        public List<FramePose> poses() {
            return poses;
        }

        @Override
        public double timeOf(FramePose pose) {
            return frames.times().get(pose.frame());
        }

        @Override
        public int firstKeyframe() {
            return 0;
        }

        @Override
        public List<KnownDistance> distances() {
            return distances;
        }

        @Override
        public Optional<MetricScale> scaleOf(int keyframe) {
            return store.scaleOf(keyframe);
        }

        @Override
        public void state(int keyframe, MetricScale stated) {
            store.setScale(keyframe, stated);
        }

        @Override
        public boolean proceed(String step, double share) {
            return true;
        }

        @Override
        public long seed() {
            return 0;
        }

        @Override
        public OptionalDouble cameraHeight() {
            return OptionalDouble.empty();
        }

        @Override
        public Map<String, String> describe(Object part) {
            return Map.of();
        }

        @Override
        public void warn(String message) {
            warnings.add(message);
        }

        @Override
        public void doubt(Reason reason) {
            doubts.add(reason);
            warn(reason.message());
        }

        @Override
        public <T> Job<T> start(String stage, Supplier<T> work) {
            return work::get;
        }

        @Override
        public Optional<SensorLog> telemetry(Sensor sensor) {
            return logs.stream().filter(log -> log.sensor() == sensor).findFirst();
        }
    }
}
