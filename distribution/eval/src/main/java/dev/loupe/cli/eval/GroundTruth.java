package dev.loupe.cli.eval;

import dev.loupe.api.input.InputException;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.input.Timestamps;
import dev.loupe.api.math.Pose;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The camera's true poses. Only the command line sees them, and only after a run.
 *
 * @param byIndex whether its rows are frames, whatever their times
 */
public record GroundTruth(Trajectory poses, boolean byIndex) {
    private static final Pattern BODY_FROM_CAMERA = Pattern.compile("(?s)T_BS.*?data[\"']?\\s*:\\s*\\[([^\\]]*)]");
    private static final List<String> USUAL_NAMES = List.of(
            "groundtruth.txt",
            "groundtruth.tum",
            "poses.txt",
            "state_groundtruth_estimate0/data.csv",
            "mav0/state_groundtruth_estimate0/data.csv");

    public static GroundTruth read(Path path, Consumer<String> notices) {
        return of(TrajectoryFile.read(path), null, notices);
    }

    /** EuRoC's poses are the body's, and are moved to the camera of {@code sensor}, by default the recording's cam0. */
    static GroundTruth of(TrajectoryFile file, @Nullable Path sensor, Consumer<String> notices) {
        file.notices().forEach(notice -> notices.accept("warning: " + notice));
        Trajectory given = file.trajectory();
        Path path = Path.of(given.name());
        Path usual = path.toAbsolutePath().normalize().resolveSibling("").resolveSibling("cam0/sensor.yaml");
        boolean euroc = file.kind() == TrajectoryFile.Kind.EUROC;
        Path camera = sensor == null && euroc && Files.exists(usual) ? usual : sensor;
        if (camera != null) {
            Pose offset = bodyFromCamera(camera);
            notices.accept("the truth is moved from the body to the camera of " + camera);
            return new GroundTruth(given.mapPoses(pose -> pose.times(offset)), false);
        }
        if (euroc) {
            notices.accept("warning: " + path + " has the body's poses, and there is no " + usual
                    + " to move them to the camera; name one with 'loupe eval --camera FILE'");
        }
        return new GroundTruth(given, file.isByIndex());
    }

    private static Pose bodyFromCamera(Path sensor) {
        java.util.regex.Matcher data = BODY_FROM_CAMERA.matcher(TextFile.read(sensor, 16).lines().stream()
                .map(TextFile.Line::text)
                .collect(Collectors.joining(" ")));
        if (!data.find()) {
            throw new InputException(sensor + " has no T_BS, the camera's pose on the body");
        }
        TextFile.Line line = new TextFile.Line(sensor.toString(), 1, data.group(1));
        return TrajectoryFile.matrixPose(line, line.numbers(16, "T_BS"));
    }

    /** The truth where a dataset keeps it. One that cannot be read is a warning, since nobody asked for it. */
    public static Optional<GroundTruth> beside(String input, Consumer<String> notices) {
        try {
            Path whole = Path.of(input).toAbsolutePath().normalize();
            // Above a plain folder, or a camera other than the first, lies the truth of something else.
            boolean part = Files.isRegularFile(whole)
                    || Stream.of("image_0", "rgb", "cam0", "images").anyMatch(whole::endsWith);
            Path home = part ? whole.resolveSibling("") : whole;
            return Stream.concat(USUAL_NAMES.stream(), Stream.of("../../poses/" + home.getFileName() + ".txt"))
                    .map(name -> home.resolve(name).normalize())
                    .filter(Files::isRegularFile)
                    .findFirst()
                    .map(file -> read(file, notices));
        } catch (InvalidPathException noFile) {
            return Optional.empty();
        } catch (InputException e) {
            notices.accept("warning: the run will not be scored: " + e.getMessage());
            return Optional.empty();
        }
    }

    /** The truth on the clock of an estimate, for which KITTI's rows may need their sequence's times.txt. */
    public Trajectory onClockOf(Trajectory estimate, Consumer<String> notices) {
        double rate = TrajectoryFile.KITTI_RATE;
        if (!byIndex
                || estimate.times().stream()
                        .allMatch(time -> Math.abs(time - Math.rint(time * rate) / rate) < Trajectory.SAME_TIME)) {
            return poses;
        }
        Path path = Path.of(poses.name()).toAbsolutePath();
        String sequence = path.getFileName().toString().replaceFirst("\\.\\w+$", "");
        Optional<Path> file = Stream.of("times.txt", "../sequences/" + sequence + "/times.txt")
                .map(name -> path.resolveSibling(name).normalize())
                .filter(Files::isRegularFile)
                .findFirst();
        List<Double> times = file.isPresent()
                ? Arrays.stream(Timestamps.read(file.get()).seconds()).boxed().toList()
                : List.of();
        if (times.size() != poses.poses().size()) {
            notices.accept("warning: " + poses.name() + " has no times and is taken at ten poses a second, which "
                    + estimate.name() + " is not; put its times.txt beside it, or score trajectory.kitti");
            return poses;
        }
        notices.accept("the truth's times are those of " + file.orElseThrow());
        return new Trajectory(poses.name(), times, poses.poses());
    }

    /** Gives the true pose at a frame's index and time, if it is known. */
    public BiFunction<Integer, Double, Optional<Pose>> byFrame() {
        double step = poses.usualStep();
        return (index, time) -> poses.at(byIndex ? index / TrajectoryFile.KITTI_RATE : time, step);
    }
}
