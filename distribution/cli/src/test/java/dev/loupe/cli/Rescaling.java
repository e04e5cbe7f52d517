package dev.loupe.cli;

import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.ScaleCorrector;
import dev.loupe.api.telemetry.KnownDistance;
import dev.loupe.api.telemetry.MetricScale;
import dev.loupe.api.telemetry.Sensor;
import dev.loupe.api.telemetry.SensorLog;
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
    /** What a corrector has made of the run. */
    public record Outcome(Trajectory trajectory, Optional<MetricScale> scale, List<String> warnings, MapView map) {}

    /** Of a run that has made one map of all its frames. */
    public static Rescaling of(Path results) {
        return new Rescaling(
                Scenes.LOUPE.readMap(results.resolve("map.loupe")), Trajectory.read(results.resolve("trajectory.tum")));
    }

    public Outcome with(List<SensorLog> logs, String... overrides) {
        MapStore store = (MapStore) Scenes.LOUPE.resultOf(map, "metric").map();
        Ending ending = new Ending(store, logs);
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
                ending.scale,
                ending.warnings,
                store);
    }

    private final class Ending implements ScaleCorrector.Recording, RunContext {
        private final List<SensorLog> logs;
        private final List<FramePose> poses = new ArrayList<>();
        private final List<String> warnings = new ArrayList<>();
        private Optional<MetricScale> scale = Optional.empty();

        Ending(MapView store, List<SensorLog> logs) {
            this.logs = logs;
            int keyframe = 0;
            for (int i = 0; i < frames.poses().size(); i++) {
                keyframe += keyframe + 1 < store.keyframeCount()
                                && store.keyframe(keyframe + 1).frame() <= i
                        ? 1
                        : 0;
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
            return List.of();
        }

        @Override
        public Optional<MetricScale> scaleOf(int keyframe) {
            return scale;
        }

        @Override
        public void state(int keyframe, MetricScale stated) {
            scale = Optional.of(stated);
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
        public <T> Job<T> start(String stage, Supplier<T> work) {
            return work::get;
        }

        @Override
        public Optional<SensorLog> telemetry(Sensor sensor) {
            return logs.stream().filter(log -> log.sensor() == sensor).findFirst();
        }
    }
}
