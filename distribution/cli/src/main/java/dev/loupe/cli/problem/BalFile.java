package dev.loupe.cli.problem;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.optimize.BundleProblem;
import dev.loupe.api.optimize.BundleSolution;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.optimize.SolverReport;
import dev.loupe.api.optimize.SolverSettings;
import dev.loupe.cli.batch.Outcome;
import dev.loupe.runtime.Loupe;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A problem of "Bundle Adjustment in the Large". Its intrinsics stay fixed, and so does its first camera. */
final class BalFile implements ProblemFile {
    private static final int CAMERA = 9;

    /** BAL counts pixels from the image's middle and gives no size, so its lenses get an image larger than any. */
    private static final int HALF_IMAGE = 1 << 16;

    /** BAL's cameras look down -z, with y up. */
    private static final Pose CAMERA_FROM_BAL = new Pose(Rotation.ofQuaternion(1, 0, 0, 0), Vec3.ZERO);

    private final double[] numbers;
    private final int camerasAt;
    private final List<CameraModel> lenses = new ArrayList<>();
    private final BundleProblem problem = new BundleProblem();

    BalFile(List<TextFile.Line> lines, Loupe loupe) {
        TextFile.Line header = lines.get(0);
        double[] counts = header.numbers();
        if (counts.length != 3 || Arrays.stream(counts).anyMatch(count -> count < 1 || count != Math.rint(count))) {
            throw header.error("a BAL problem starts with the numbers of its cameras, points and observations");
        }
        numbers = lines.stream()
                .skip(1)
                .flatMapToDouble(line -> Arrays.stream(line.numbers()))
                .toArray();
        double expected = CAMERA * counts[0] + 3 * counts[1] + 4 * counts[2];
        if (numbers.length != expected) {
            throw header.error(
                    "these counts need " + (long) expected + " more numbers, but the file has " + numbers.length);
        }
        camerasAt = 4 * (int) counts[2];
        for (int camera = 0; camera < counts[0]; camera++) {
            int at = camerasAt + CAMERA * camera;
            problem.addCamera(
                    CAMERA_FROM_BAL.times(new Pose(Rotation.exp(vectorAt(at)), vectorAt(at + 3))), camera == 0);
            double focal = numbers[at + 6];
            Calibration lens = new Calibration(
                            header.file() + ", camera " + camera,
                            Map.of("model", "pinhole", "fx", focal, "fy", focal, "cx", HALF_IMAGE, "cy", HALF_IMAGE))
                    .with("distortion", List.of(numbers[at + 7], numbers[at + 8], 0, 0));
            lenses.add(loupe.camera(lens, 2 * HALF_IMAGE, 2 * HALF_IMAGE, aboutThatImage -> {}));
        }
        for (int at = camerasAt + CAMERA * lenses.size(); at < numbers.length; at += 3) {
            problem.addPoint(vectorAt(at));
        }
        IntStream.range(0, (int) counts[2]).forEach(i -> addObservation(header.file(), i));
    }

    private Vec3 vectorAt(int at) {
        return new Vec3(numbers[at], numbers[at + 1], numbers[at + 2]);
    }

    private double[] pixelOf(int observation) {
        return new double[] {HALF_IMAGE + numbers[4 * observation + 2], HALF_IMAGE - numbers[4 * observation + 3]};
    }

    private void addObservation(String file, int i) {
        int camera = (int) numbers[4 * i];
        int point = (int) numbers[4 * i + 1];
        if (camera != numbers[4 * i]
                || point != numbers[4 * i + 1]
                || Math.min(camera, point) < 0
                || camera >= lenses.size()
                || point >= problem.pointCount()) {
            throw new InputException(
                    file + ": observation " + (i + 1) + " names a camera or point that the file does not have");
        }
        double[] pixel = pixelOf(i);
        double sigma = lenses.get(camera).pixelAngle(pixel[0], pixel[1]);
        if (!(sigma > 0)) {
            throw new InputException(file + ": observation " + (i + 1) + " lies beyond what the distortion of camera "
                    + camera + " can reach");
        }
        // BAL's projection cannot tell ahead from behind, and its problems do have points behind cameras.
        double side = Math.copySign(
                1, problem.cameraFromWorld(camera).apply(problem.point(point)).z());
        problem.addObservation(
                camera, point, lenses.get(camera).unproject(pixel[0], pixel[1]).times(side), sigma);
    }

    @Override
    public String describe() {
        return "a bundle of " + problem.cameraCount() + " cameras, " + problem.pointCount() + " points and "
                + problem.observationCount() + " observations";
    }

    @Override
    public SolverReport minimise(Optimizer optimizer, SolverSettings settings) {
        return optimizer.solve(problem, settings).report();
    }

    @Override
    public Outcome solve(Optimizer optimizer, SolverSettings settings) {
        BundleSolution solution = optimizer.solve(problem, settings);
        StringBuilder text = new StringBuilder(
                problem.cameraCount() + " " + problem.pointCount() + " " + problem.observationCount() + "\n");
        for (int i = 0; i < problem.observationCount(); i++) {
            text.append(problem.cameraOf(i) + " " + problem.pointOf(i) + " " + numbers[4 * i + 2] + " "
                    + numbers[4 * i + 3] + "\n");
        }
        Consumer<Vec3> append = v -> text.append(v.x() + "\n" + v.y() + "\n" + v.z() + "\n");
        for (int camera = 0; camera < lenses.size(); camera++) {
            Pose pose = CAMERA_FROM_BAL.inverse().times(solution.cameraFromWorld(camera));
            List.of(pose.rotation().log(), pose.translation(), vectorAt(camerasAt + CAMERA * camera + 6))
                    .forEach(append);
        }
        IntStream.range(0, problem.pointCount()).mapToObj(solution::point).forEach(append);
        double before = rmsPixels(problem::cameraFromWorld, problem::point);
        double after = rmsPixels(solution::cameraFromWorld, solution::point);
        return new Outcome("rms_px", before, after, solution.report(), text.toString());
    }

    /** Infinite if a point lies beyond a lens's reach. */
    private double rmsPixels(IntFunction<Pose> cameras, IntFunction<Vec3> points) {
        double sum = 0;
        for (int i = 0; i < problem.observationCount(); i++) {
            Vec3 point = cameras.apply(problem.cameraOf(i)).apply(points.apply(problem.pointOf(i)));
            double[] shown = {Double.POSITIVE_INFINITY, 0};
            lenses.get(problem.cameraOf(i)).project(point.times(Math.copySign(1, point.z())), shown);
            double[] seen = pixelOf(i);
            sum += Math.pow(shown[0] - seen[0], 2) + Math.pow(shown[1] - seen[1], 2);
        }
        return Math.sqrt(sum / problem.observationCount());
    }
}
