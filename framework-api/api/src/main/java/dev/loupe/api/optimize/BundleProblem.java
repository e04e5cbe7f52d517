package dev.loupe.api.optimize;

import dev.loupe.api.map.Keyframe;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Cameras, points and the bearings between them, numbered from 0 as added. Filled by one thread, then only read. */
public final class BundleProblem {
    private final List<Pose> cameras = new ArrayList<>();
    private final BitSet fixedCameras = new BitSet();
    private final BitSet fixedRotations = new BitSet();
    private double[] points = new double[3 * 1024];
    private int pointCount;
    private int[] ends = new int[2 * 1024];
    private double[] bearings = new double[3 * 1024];
    private double[] sigmas = new double[1024];
    private int observationCount;
    private final List<Intrinsics> priors = new ArrayList<>();
    private final List<Optional<IntrinsicsJacobian>> jacobians = new ArrayList<>();

    private final List<PositionPrior> positionPriors = new ArrayList<>();
    private final Map<Integer, Keyframe> keyframes = new HashMap<>();
    private final Residuals residuals;

    public BundleProblem() {
        residuals = new Residuals();
    }

    private BundleProblem(BundleProblem other, Residuals residuals) {
        this.residuals = residuals;
        cameras.addAll(other.cameras);
        fixedCameras.or(other.fixedCameras);
        fixedRotations.or(other.fixedRotations);
        points = other.points.clone();
        pointCount = other.pointCount;
        ends = other.ends.clone();
        bearings = other.bearings.clone();
        sigmas = other.sigmas.clone();
        observationCount = other.observationCount;
        priors.addAll(other.priors);
        jacobians.addAll(other.jacobians);
        positionPriors.addAll(other.positionPriors);
        keyframes.putAll(other.keyframes);
    }

    /** Returns the camera's number. */
    public int addCamera(Pose cameraFromWorld, boolean fixed) {
        if (!cameraFromWorld.translation().isFinite()
                || !cameraFromWorld.rotation().log().isFinite()) {
            throw new IllegalArgumentException("camera " + cameras.size() + " is not finite: " + cameraFromWorld);
        }
        fixedCameras.set(cameras.size(), fixed);
        cameras.add(cameraFromWorld);
        return cameras.size() - 1;
    }

    /** Keeps a camera's orientation as it is, while its position may still move. */
    public void fixRotation(int camera) {
        fixedRotations.set(Objects.checkIndex(camera, cameras.size()));
    }

    /** Returns the point's number. A direction is a point very far away. */
    public int addPoint(Vec3 pointInWorld) {
        if (!pointInWorld.isFinite()) {
            throw new IllegalArgumentException("point " + pointCount + " is not finite: " + pointInWorld);
        }
        if (3 * pointCount == points.length) {
            points = Arrays.copyOf(points, 2 * points.length);
        }
        pointInWorld.store(points, pointCount);
        return pointCount++;
    }

    /** Adds that a camera saw a point along a unit bearing in its own frame, uncertain by {@code sigma} radians. */
    public void addObservation(int camera, int point, Vec3 bearing, double sigma) {
        if (!bearing.isFinite() || !(sigma > 0)) {
            throw new IllegalArgumentException(
                    "observation " + observationCount + " has bearing " + bearing + " and sigma " + sigma);
        }
        if (observationCount == sigmas.length) {
            ends = Arrays.copyOf(ends, 2 * ends.length);
            bearings = Arrays.copyOf(bearings, 2 * bearings.length);
            sigmas = Arrays.copyOf(sigmas, 2 * sigmas.length);
        }
        ends[2 * observationCount] = Objects.checkIndex(camera, cameras.size());
        ends[2 * observationCount + 1] = Objects.checkIndex(point, pointCount);
        bearing.store(bearings, observationCount);
        sigmas[observationCount++] = sigma;
    }

    /** Adds an observation whose bearing and sigma depend on unknown intrinsics; those given are the ones at 0. */
    public void addObservation(int camera, int point, Vec3 bearing, double sigma, IntrinsicsJacobian jacobian) {
        if (priors.get(jacobian.set()).size() != jacobian.ofBearing().size()) {
            throw new IllegalArgumentException("observation " + observationCount
                    + " needs a derivative for each unknown of set " + jacobian.set());
        }
        addObservation(camera, point, bearing, sigma);
        jacobians.addAll(Collections.nCopies(observationCount - 1 - jacobians.size(), Optional.empty()));
        jacobians.add(Optional.of(jacobian));
    }

    /**
     * Adds a set of unknown changes to a camera's intrinsics, and returns its number. They start at 0, where an
     * optimiser that does not know of them leaves them. The prior costs each one's squared error, in sigmas.
     */
    public int addIntrinsics(Intrinsics prior) {
        priors.add(prior);
        return priors.size() - 1;
    }

    /** Only an optimiser that {@linkplain Optimizer#usesPositionPriors says so} takes it into account. */
    public void addPositionPrior(PositionPrior prior) {
        Objects.checkIndex(prior.camera(), cameras.size());
        positionPriors.add(prior);
    }

    public List<PositionPrior> positionPriors() {
        return Collections.unmodifiableList(positionPriors);
    }

    /** The prior of each set of unknown intrinsics. */
    public List<Intrinsics> intrinsics() {
        return Collections.unmodifiableList(priors);
    }

    /** Empty if the observation depends on no unknown intrinsics. */
    public Optional<IntrinsicsJacobian> intrinsicsJacobian(int observation) {
        return observation < jacobians.size() ? jacobians.get(observation) : Optional.empty();
    }

    public int cameraCount() {
        return cameras.size();
    }

    public Pose cameraFromWorld(int camera) {
        return cameras.get(camera);
    }

    public boolean isFixed(int camera) {
        return fixedCameras.get(camera);
    }

    public boolean isRotationFixed(int camera) {
        return isFixed(camera) || fixedRotations.get(camera);
    }

    public int pointCount() {
        return pointCount;
    }

    public Vec3 point(int point) {
        return Vec3.at(points, point);
    }

    public int observationCount() {
        return observationCount;
    }

    public int cameraOf(int observation) {
        return ends[2 * observation];
    }

    public int pointOf(int observation) {
        return ends[2 * observation + 1];
    }

    public Vec3 bearing(int observation) {
        return Vec3.at(bearings, observation);
    }

    public double sigma(int observation) {
        return sigmas[observation];
    }

    /** Says which keyframe a camera is, so that a {@link ResidualSource} can measure it. */
    public void setKeyframe(int camera, Keyframe keyframe) {
        keyframes.put(Objects.checkIndex(camera, cameras.size()), keyframe);
    }

    public Optional<Keyframe> keyframe(int camera) {
        return Optional.ofNullable(keyframes.get(camera));
    }

    /** A copy with these in place of its own. */
    public BundleProblem withResiduals(Residuals others) {
        return new BundleProblem(this, others.within(cameras.size()));
    }

    public Residuals residuals() {
        return residuals;
    }
}
