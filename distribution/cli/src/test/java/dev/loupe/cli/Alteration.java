package dev.loupe.cli;

import com.google.common.collect.Lists;
import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.Image;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.output.FrameResult;
import dev.loupe.api.output.RunResult;
import dev.loupe.cli.eval.Trajectory;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import dev.loupe.runtime.Footage;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** A change to a recording that a pipeline should bear: the frames, the camera and the truth all change alike. */
public record Alteration(String name, int first, int stride, boolean mirrored, int reduction, boolean reversed) {
    public static final Alteration NONE = new Alteration("", 0, 1, false, 1, false);
    public static final Alteration MIRRORED = new Alteration("mirrored", 0, 1, true, 1, false);
    public static final Alteration HALF_SIZE = new Alteration("half size", 0, 1, false, 2, false);

    public static Alteration from(int frame) {
        return new Alteration("from frame " + frame, frame, 1, false, 1, false);
    }

    public static Alteration every(int stride) {
        return new Alteration("one frame in " + stride, 0, stride, false, 1, false);
    }

    /** All the frames that it keeps are held in memory, and their times are counted back from 0. */
    public Alteration backwards() {
        return new Alteration(
                name + (name.isEmpty() ? "" : ", ") + "reversed", first, stride, mirrored, reduction, true);
    }

    private boolean keeps(int index) {
        return index >= first && index % stride == 0;
    }

    private Vec3 reflect(Vec3 v) {
        return mirrored ? new Vec3(-v.x(), v.y(), v.z()) : v;
    }

    /** The true poses at the frames that were read. */
    public Trajectory truth(Trajectory forwards, RunResult result) {
        Trajectory whole = reversed
                ? new Trajectory(
                        forwards.name(),
                        Lists.reverse(forwards.times()).stream()
                                .map(time -> -time)
                                .toList(),
                        Lists.reverse(forwards.poses()))
                : forwards;
        double[] read = result.frames().stream().mapToDouble(FrameResult::time).toArray();
        double tolerance = (read[1] - read[0]) / stride / 2;
        int[] kept = IntStream.range(0, whole.times().size())
                .filter(i -> Arrays.stream(read)
                        .anyMatch(time -> Math.abs(time - whole.times().get(i)) < tolerance))
                .toArray();
        return new Trajectory(
                whole.name(),
                Arrays.stream(kept).mapToObj(whole.times()::get).toList(),
                Arrays.stream(kept)
                        .mapToObj(whole.poses()::get)
                        .map(pose -> new Pose(
                                Rotation.exp(reflect(pose.rotation().log()).times(mirrored ? -1 : 1)),
                                reflect(pose.translation())))
                        .toList());
    }

    public Footage apply(Footage whole) {
        CameraModel camera = new AlteredCamera(whole.camera(), this);
        FrameSource altered = new AlteredSource(whole.frames(), camera, this);
        return new Footage(reversed ? new ReversedSource(altered, new ArrayDeque<>()) : altered, camera);
    }

    private record ReversedSource(FrameSource forwards, Deque<Frame> frames) implements FrameSource {
        ReversedSource {
            for (Optional<Frame> next = forwards.next(); next.isPresent(); next = forwards.next()) {
                frames.push(next.get());
            }
            int last = frames.getFirst().index();
            for (int i = 0; i < frames.size(); i++) {
                Frame frame = frames.removeFirst();
                frames.addLast(new Frame(last - frame.index(), -frame.time(), frame.image()));
            }
        }

        @Override
        public int width() {
            return forwards.width();
        }

        @Override
        public int height() {
            return forwards.height();
        }

        @Override
        public OptionalInt frameCount() {
            return OptionalInt.empty();
        }

        @Override
        public Optional<Frame> next() {
            return Optional.ofNullable(frames.poll());
        }

        @Override
        public void close() {
            forwards.close();
        }
    }

    private record AlteredCamera(CameraModel whole, Alteration change) implements CameraModel {
        @Override
        public int width() {
            return whole.width() / change.reduction;
        }

        @Override
        public int height() {
            return whole.height() / change.reduction;
        }

        private double flip(double x) {
            return change.mirrored ? width() - 1 - x : x;
        }

        @Override
        public Vec3 unproject(double x, double y) {
            return change.reflect(
                    whole.unproject((flip(x) + 0.5) * change.reduction - 0.5, (y + 0.5) * change.reduction - 0.5));
        }

        @Override
        public boolean project(Vec3 point, double[] pixel) {
            double[] full = {Double.NaN, Double.NaN};
            boolean seen = whole.project(change.reflect(point), full);
            if (Double.isFinite(full[0])) {
                pixel[0] = flip((full[0] + 0.5) / change.reduction - 0.5);
                pixel[1] = (full[1] + 0.5) / change.reduction - 0.5;
            }
            return seen;
        }
    }

    private record AlteredSource(FrameSource whole, CameraModel camera, Alteration change) implements FrameSource {
        @Override
        public int width() {
            return camera.width();
        }

        @Override
        public int height() {
            return camera.height();
        }

        @Override
        public OptionalInt frameCount() {
            return OptionalInt.empty();
        }

        @Override
        public Optional<Frame> next() {
            Optional<Frame> frame = whole.next();
            while (frame.isPresent() && !change.keeps(frame.get().index())) {
                frame = whole.next();
            }
            return frame.map(kept -> new Frame(kept.index() / change.stride, kept.time(), alter(kept.image())));
        }

        private Image alter(Image image) {
            OpenCv.load();
            try (Mats mats = new Mats()) {
                Mat altered = mats.create();
                Mat even = mats.own(mats.own(OpenCv.view(image))
                        .submat(0, height() * change.reduction, 0, width() * change.reduction));
                Imgproc.resize(even, altered, new Size(width(), height()), 0, 0, Imgproc.INTER_AREA);
                if (change.mirrored) {
                    Core.flip(altered, altered, 1);
                }
                return OpenCv.toImage(altered);
            }
        }

        @Override
        public void close() {
            whole.close();
        }
    }
}
