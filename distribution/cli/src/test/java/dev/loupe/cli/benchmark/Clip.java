package dev.loupe.cli.benchmark;

import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.Image;
import dev.loupe.api.math.Pose;
import dev.loupe.cli.RealRun;
import dev.loupe.cli.Scenes;
import dev.loupe.cli.Videos;
import dev.loupe.cli.bench.Damage;
import dev.loupe.cli.eval.Trajectory;
import dev.loupe.testkit.Recordings;
import dev.loupe.testkit.sim.ListSource;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Pictures in memory, each with its true pose if it has one. Copies are made of it, and written as videos. */
record Clip(List<Shot> shots) {
    record Shot(Frame frame, Optional<Pose> truth) {}

    /** One in {@code stride} of a recording's first {@code count} frames. */
    static Clip read(String recording, int count, int stride) {
        Path folder = Recordings.path(recording);
        Path input = Files.exists(folder.resolve("images")) ? folder.resolve("images") : folder.resolve("video.mp4");
        Trajectory truth = Trajectory.read(RealRun.truthOf(recording));
        List<Frame> frames = new ArrayList<>();
        try (FrameSource source = Scenes.LOUPE.openInput(input.toString(), ListSource.RATE)) {
            for (Optional<Frame> next = source.next();
                    next.isPresent() && next.get().index() < count;
                    next = source.next()) {
                if (next.get().index() % stride == 0) {
                    frames.add(next.get());
                }
            }
        }
        double tolerance = (frames.get(1).time() - frames.get(0).time()) / stride / 2;
        return new Clip(frames.stream()
                .map(frame -> new Shot(frame, poseAt(truth, frame.time(), tolerance)))
                .toList());
    }

    private static Optional<Pose> poseAt(Trajectory truth, double time, double tolerance) {
        return IntStream.range(0, truth.times().size())
                .filter(i -> Math.abs(truth.times().get(i) - time) < tolerance)
                .boxed()
                .min((a, b) -> Double.compare(
                        Math.abs(truth.times().get(a) - time),
                        Math.abs(truth.times().get(b) - time)))
                .map(truth.poses()::get);
    }

    static Clip of(List<Image> pictures, List<Pose> route) {
        return new Clip(IntStream.range(0, route.size())
                .mapToObj(i -> new Shot(new Frame(i, i / ListSource.RATE, pictures.get(i)), Optional.of(route.get(i))))
                .toList());
    }

    Clip every(int stride) {
        return new Clip(IntStream.range(0, shots.size())
                .filter(i -> i % stride == 0)
                .mapToObj(shots::get)
                .toList());
    }

    Clip reversed() {
        List<Shot> backwards = new ArrayList<>(shots);
        Collections.reverse(backwards);
        return new Clip(backwards);
    }

    Clip damaged(Damage damage) {
        return new Clip(shots.stream()
                .map(shot -> new Shot(shot.frame.withImage(damage.apply(shot.frame)), shot.truth))
                .toList());
    }

    /** On the clock of the video that {@link #write} makes. */
    Trajectory truth() {
        List<Integer> known = IntStream.range(0, shots.size())
                .filter(i -> shots.get(i).truth.isPresent())
                .boxed()
                .toList();
        return new Trajectory(
                "truth",
                known.stream().map(i -> i / ListSource.RATE).toList(),
                known.stream().map(i -> shots.get(i).truth.orElseThrow()).toList());
    }

    /** Without loss, and without the truth. */
    Path write(Path video) {
        Image first = shots.get(0).frame.image();
        try (OutputStream out = Files.newOutputStream(video)) {
            out.write(Videos.header(first.width(), first.height()));
            for (Shot shot : shots) {
                out.write(Videos.frame(shot.frame.image()));
            }
            return video;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
