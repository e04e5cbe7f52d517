package dev.loupe.testkit;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.output.FrameResult;
import dev.loupe.api.output.FrameStatus;
import dev.loupe.api.output.KeyframePicture;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.slam.Loop;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** A map as a result whose frames are its keyframes, with no pictures. Its maps are in the order of their making. */
record KeyframeResult(MapView map) implements RunResult {
    private record Row(int index, double time, int map, int inliers, Optional<Pose> worldFromCamera)
            implements FrameResult {
        @Override
        public FrameStatus status() {
            return FrameStatus.TRACKED;
        }

        @Override
        public boolean isKeyframe() {
            return true;
        }

        @Override
        public double milliseconds() {
            return 0;
        }

        @Override
        public Optional<Pose> onlineWorldFromCamera() {
            return Optional.empty();
        }
    }

    @Override
    public List<FrameResult> frames() {
        return IntStream.range(0, map.keyframeCount()).mapToObj(this::frameOf).toList();
    }

    private FrameResult frameOf(int id) {
        Keyframe keyframe = map.keyframe(id);
        int inliers = (int) IntStream.range(0, keyframe.features().size())
                .filter(feature -> map.landmarkAt(id, feature) != MapView.NONE)
                .count();
        Optional<Pose> pose = Optional.of(map.worldFromKeyframe(id).rigid());
        return new Row(keyframe.frame(), keyframe.time(), 1 + maps().indexOf(map.mapOf(id)), inliers, pose);
    }

    @Override
    public List<Integer> maps() {
        return IntStream.range(0, map.keyframeCount())
                .map(map::mapOf)
                .distinct()
                .boxed()
                .toList();
    }

    @Override
    public List<Loop> loops() {
        return List.of();
    }

    @Override
    public boolean isMetric() {
        return map.isMetric(0);
    }

    @Override
    public Map<String, Double> stageSeconds() {
        return Map.of();
    }

    @Override
    public List<String> warnings() {
        return List.of();
    }

    @Override
    public String pipeline() {
        return "{}";
    }

    @Override
    public int firstKeyframe() {
        return 0;
    }

    @Override
    public Optional<CameraModel> camera(int keyframe) {
        return Optional.of(Views.CAMERA);
    }

    @Override
    public Optional<KeyframePicture> picture(int keyframe) {
        return Optional.empty();
    }
}
