package dev.loupe.calibration;

import dev.loupe.api.camera.CameraEstimate;
import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.pose.PoseSolver;
import dev.loupe.api.slam.CameraEstimator;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.Observations;
import dev.loupe.testkit.ClassPathParts;
import dev.loupe.testkit.Samples;
import dev.loupe.toolkit.calibration.MapSample;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A pass over exact correspondences: a camera sways before scattered points, with a lens that may be wrong. */
final class FilmedWall implements CameraEstimator.Pass {
    static final ClassPathParts PARTS = ClassPathParts.with("mapStore=metric", "optimizer=ejml");
    static final Optimizer OPTIMIZER = PARTS.make(Optimizer.class, "ejml");
    static final SelfCalibration.Options OPTIONS = new SelfCalibration.Options(
            OPTIMIZER,
            0.02,
            7,
            0.05,
            PARTS.make(PoseSolver.class, "{\"type\": \"five-point\", \"threshold\": 3, \"maxSamples\": 12}"),
            PARTS.make(PoseSolver.class, "{\"type\": \"p3p\", \"threshold\": 10, \"maxSamples\": 15}"));
    static final Calibration LENS = Calibration.ofFieldOfView(640, 480, 70);
    private static final Map<Calibration, CameraModel> MODELS = new HashMap<>();
    private static final int KEYFRAMES = 14;

    final MapStore map = PARTS.make(MapStore.class, "metric");
    private final List<FramePose> poses = new ArrayList<>();
    private final Calibration used;
    private final Samples samples;
    private int firstKeyframe;
    boolean held;
    double sigma = 0.3;

    /** Points, and each frame's world-from-camera pose. */
    record Scene(List<Vec3> points, IntFunction<Pose> poses) {}

    /** {@code truth} is each frame's real lens. */
    FilmedWall(Calibration used, IntFunction<Calibration> truth) {
        this(used, truth, FilmedWall::wall, UnaryOperator.identity());
    }

    /** The pictures show one scene, and the map holds a changed one. */
    FilmedWall(
            Calibration used,
            IntFunction<Calibration> truth,
            Function<Samples, Scene> scenes,
            UnaryOperator<Scene> asMapped) {
        this.used = used;
        samples = new Samples(1);
        Scene real = scenes.apply(samples);
        Scene mapped = asMapped.apply(real);
        IntFunction<Pose> pose = mapped.poses();
        Map<Vec3, Integer> landmarks = new HashMap<>();
        for (int id = 0; id < KEYFRAMES; id++) {
            CameraModel camera = model(truth.apply(id));
            Keypoints.Builder keypoints = Keypoints.builder();
            List<Vec3> seen = new ArrayList<>();
            double[] pixel = new double[2];
            for (int i = 0; i < real.points().size(); i++) {
                if (camera.project(
                                real.poses()
                                        .apply(id)
                                        .inverse()
                                        .apply(real.points().get(i)),
                                pixel)
                        && model(used).unproject(pixel[0], pixel[1]).isFinite()) {
                    keypoints.add(pixel[0] + samples.uniform(-0.2, 0.2), pixel[1] + samples.uniform(-0.2, 0.2), 1, 1);
                    seen.add(mapped.points().get(i));
                }
            }
            Features features = Features.of(keypoints.build(), samples.descriptors(seen.size()), model(used));
            if (id == 0) {
                map.startMap(Samples.frame(id), features);
            } else {
                map.addKeyframe(
                        Samples.frame(id),
                        features,
                        id - 1,
                        pose.apply(id - 1).inverse().times(pose.apply(id)));
            }
            for (int feature = 0; feature < seen.size(); feature++) {
                Vec3 point = seen.get(feature);
                if (landmarks.containsKey(point)) {
                    map.observe(landmarks.get(point), id, feature);
                } else {
                    landmarks.put(
                            point,
                            map.addLandmark(
                                    id, feature, pose.apply(id).inverse().apply(point)));
                }
            }
            poses.add(new FramePose(id, id, Pose.IDENTITY, seen.size()));
        }
    }

    private static Scene wall(Samples samples) {
        List<Vec3> points = Stream.generate(
                        () -> new Vec3(samples.uniform(-8, 8), samples.uniform(-6, 6), samples.uniform(5, 11)))
                .limit(300)
                .toList();
        return new Scene(points, FilmedWall::pose);
    }

    /** Makes it a pass that has only localised, from where each keyframe stands. A fifth of the matches are false. */
    FilmedWall localisedThrough(Calibration truth) {
        firstKeyframe = KEYFRAMES;
        poses.replaceAll(pose -> {
            Features own = map.keyframe(pose.keyframe()).features();
            float[] pixels = new float[2 * own.size()];
            double[] pixel = new double[2];
            for (int i = 0; i < own.size(); i++) {
                model(truth).project(own.bearing(i), pixel);
                double error = i % 5 == 0 ? 40 : 0.3;
                pixels[2 * i] = (float) (pixel[0] + samples.uniform(-error, error));
                pixels[2 * i + 1] = (float) (pixel[1] + samples.uniform(-error, error));
            }
            return pose.withObservations(
                    new Observations(IntStream.range(0, own.size()).toArray(), pixels));
        });
        return this;
    }

    /** Makes it a pass that has only localised, with a tracker that keeps no observations. */
    FilmedWall localisedBlindly() {
        firstKeyframe = KEYFRAMES;
        return this;
    }

    private static Pose pose(int id) {
        Vec3 turn = new Vec3(0.25 * Math.sin(1.1 * id), 0.3 * Math.sin(0.7 * id), 0.1 * Math.sin(id));
        return new Pose(Rotation.exp(turn), new Vec3(2 * Math.sin(0.5 * id), Math.sin(0.9 * id), 0.05 * id));
    }

    MapSample sample() {
        return Sampling.QUICK.of(map, this);
    }

    Optional<SlowZoom.Change> slowZoom() {
        return new SlowZoom(OPTIMIZER, this, new Devices(this, map, frame -> 1)).find(sample());
    }

    LensEstimation.Fitted fitted() {
        return new LensEstimation(OPTIMIZER, this, new Devices(this, map, frame -> 1))
                .best(sample())
                .orElseThrow();
    }

    @Override
    public CameraEstimate camera() {
        return new CameraEstimate(
                used, held ? CameraEstimate.Source.FILE : CameraEstimate.Source.ESTIMATED, held ? 0 : sigma, List.of());
    }

    @Override
    public int reduction() {
        return 1;
    }

    @Override
    public int number() {
        return 0;
    }

    @Override
    public boolean isHeld() {
        return held;
    }

    @Override
    public boolean isOver() {
        return true;
    }

    @Override
    public boolean canRepeat() {
        return true;
    }

    @Override
    public boolean canAdopt() {
        return firstKeyframe == 0;
    }

    @Override
    public int firstKeyframe() {
        return firstKeyframe;
    }

    @Override
    public int firstFrame() {
        return 0;
    }

    @Override
    public int lastFrame() {
        return KEYFRAMES - 1;
    }

    @Override
    public List<FramePose> poses() {
        return poses;
    }

    @Override
    public CameraModel model(Calibration calibration) {
        return MODELS.computeIfAbsent(calibration, lens -> PARTS.loupe().camera(lens, 640, 480, notice -> {}));
    }
}
