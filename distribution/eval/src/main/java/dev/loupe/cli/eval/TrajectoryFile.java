package dev.loupe.cli.eval;

import dev.loupe.api.input.InputException;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.input.Timestamps;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.regex.Pattern;

/**
 * A file of poses as it is written.
 *
 * @param trajectory at ten poses a second if the file has no times
 * @param notices what had to be assumed
 */
record TrajectoryFile(Kind kind, Trajectory trajectory, boolean unitIsSure, boolean orderIsSure, List<String> notices) {
    /** KITTI's pose files have no times. */
    static final double KITTI_RATE = 10;

    private static final int MAX_MEGABYTES = 512;
    private static final int MAX_TITLE_LINES = 6;
    private static final Pattern NUMBER = Pattern.compile("[-+.]*\\d[-+.\\deE]*");

    /** VINS-Mono's rows end with a velocity, and EuRoC's with that and two biases. */
    private static final int VINS_COLUMNS = 11;

    private static final int EUROC_COLUMNS = 17;

    enum Kind {
        TUM,
        /** A row for each frame. */
        KITTI,
        /** Each row begins with its frame's index. */
        INDEXED_KITTI,
        EUROC
    }

    boolean isByIndex() {
        return kind == Kind.KITTI || kind == Kind.INDEXED_KITTI;
    }

    /** Reads the columns that a heading names; or else by their number, which text columns do not add to. */
    static TrajectoryFile read(Path path) {
        TextFile file = withoutTitles(TextFile.read(path, MAX_MEGABYTES));
        List<TextFile.Line> rows = file.rows();
        Optional<Columns> named = rows.isEmpty() ? Optional.empty() : namedColumns(file, rows.get(0));
        List<double[]> numbers =
                named.isPresent() ? rows.stream().map(named.get()::read).toList() : numbersOf(rows);
        int count = rows.isEmpty() ? 8 : numbers.get(0).length;
        TrajectoryFile read = count == 12 || count == 13
                ? ofMatrices(file, numbers, count)
                : ofQuaternions(file, numbers, count, named);
        List<Double> times = read.trajectory.times();
        for (int i = 1; i < times.size(); i++) {
            if (times.get(i) < times.get(i - 1)) {
                throw rows.get(i).error("the time runs backwards");
            }
        }
        if (rows.size() < 3) {
            throw new InputException(path + ": scoring needs three poses or more, and it has " + rows.size());
        }
        return read;
    }

    /** Blanks a title, a row of units or a "sep=" line round a spreadsheet's heading, so lines keep their numbers. */
    private static TextFile withoutTitles(TextFile file) {
        List<TextFile.Line> top = file.lines().stream()
                .limit(MAX_TITLE_LINES)
                .takeWhile(line ->
                        line.fields().stream().filter(NUMBER.asMatchPredicate()).count() < 4)
                .toList();
        Optional<TextFile.Line> heading = top.stream()
                .filter(line -> top.size() > 1 && Columns.named(line).isPresent())
                .findFirst();
        if (heading.isEmpty()) {
            return file;
        }
        String[] lines = file.text().split("\n", -1);
        top.stream().filter(line -> !line.equals(heading.get())).forEach(line -> lines[line.number() - 1] = "");
        return new TextFile(file.name(), String.join("\n", lines));
    }

    /** A comment is taken for the heading only if it has as many cells as a row. */
    private static Optional<Columns> namedColumns(TextFile file, TextFile.Line first) {
        boolean headed = file.rows().size() < file.lines().size();
        return Columns.named(new TextFile.Line(file.name(), Math.max(1, first.number() - 1), file.heading()))
                .filter(columns -> headed
                        || columns.names().size() == Columns.cells(first.text()).size());
    }

    private static List<double[]> numbersOf(List<TextFile.Line> rows) {
        if (rows.isEmpty()) {
            return List.of();
        }
        List<Boolean> words = rows.get(0).fields().stream()
                .map(field -> field.matches("(?i)(?![+-]?(nan|inf))(?![\\d.e+-]+$).*\\p{L}.*"))
                .toList();
        int count = without(words, rows.get(0)).numbers().length;
        if (!List.of(8, VINS_COLUMNS, 12, 13, EUROC_COLUMNS).contains(count)) {
            throw rows.get(0)
                    .error("found " + count + " numbers, but expected 8 (TUM), 11 (VINS), 12 (KITTI), 13 (index"
                            + " and KITTI) or 17 (EuRoC), or a heading that names time, x, y, z, qx, qy, qz and qw");
        }
        return rows.stream()
                .map(row -> without(words, row).numbers(count, "like those above, this row"))
                .toList();
    }

    /** Drops the fields that are words in the first row. */
    private static TextFile.Line without(List<Boolean> words, TextFile.Line row) {
        if (!words.contains(true)) {
            return row;
        }
        List<String> fields = row.fields();
        StringJoiner kept = new StringJoiner(" ");
        for (int i = 0; i < fields.size(); i++) {
            if (i >= words.size() || !words.get(i)) {
                kept.add(fields.get(i));
            }
        }
        return new TextFile.Line(row.file(), row.number(), kept.toString());
    }

    private static TrajectoryFile ofMatrices(TextFile file, List<double[]> numbers, int count) {
        List<TextFile.Line> rows = file.rows();
        double[] firsts = numbers.stream().mapToDouble(row -> row[0]).toArray();
        List<Pose> poses = new ArrayList<>();
        for (int i = 0; i < rows.size(); i++) {
            poses.add(matrixPose(rows.get(i), Arrays.copyOfRange(numbers.get(i), count - 12, count)));
        }
        if (count == 13 && Arrays.stream(firsts).anyMatch(index -> index != Math.rint(index) || index > 1e8)) {
            Timestamps times = Timestamps.of(file.name(), file.heading(), firsts);
            List<String> notices = times.doubt().stream().toList();
            return new TrajectoryFile(Kind.TUM, trajectory(file, times.seconds(), poses), times.sure(), true, notices);
        }
        double[] seconds = new double[firsts.length];
        Arrays.setAll(seconds, i -> (count == 13 ? firsts[i] : i) / KITTI_RATE);
        Kind kind = count == 13 ? Kind.INDEXED_KITTI : Kind.KITTI;
        return new TrajectoryFile(kind, trajectory(file, seconds, poses), true, true, List.of());
    }

    private static Trajectory trajectory(TextFile file, double[] seconds, List<Pose> poses) {
        return new Trajectory(file.name(), Arrays.stream(seconds).boxed().toList(), poses);
    }

    private static TrajectoryFile ofQuaternions(
            TextFile file, List<double[]> numbers, int count, Optional<Columns> named) {
        List<TextFile.Line> rows = file.rows();
        boolean euroc = count == EUROC_COLUMNS
                || named.filter(columns -> columns.names().size() == EUROC_COLUMNS
                                && columns.places().get(7) == 4)
                        .isPresent()
                || file.text().contains("q_RS_w");
        boolean scalarFirst = named.isEmpty() && (euroc || count == VINS_COLUMNS);
        String heading = named.isPresent() && named.get().nanoseconds() >= 0 ? "s" : file.heading();
        double[] firsts = numbers.stream().mapToDouble(row -> row[0]).toArray();
        Timestamps times = Timestamps.of(file.name(), heading, firsts);
        List<String> notices = new ArrayList<>(times.doubt().stream().toList());
        if (count == VINS_COLUMNS) {
            notices.add(file.name() + " has 11 columns, so it is read as VINS-Mono's: a time, a position, a quaternion"
                    + " with w first, and a velocity");
        } else if (named.isEmpty() && !euroc && rows.size() < file.lines().size()) {
            notices.add(file.name() + ": its heading names no quaternion, so the columns are taken to be time, x, y, z,"
                    + " qx, qy, qz, qw");
        }
        List<Pose> poses = new ArrayList<>();
        for (int i = 0; i < rows.size(); i++) {
            poses.add(quaternionPose(rows.get(i), numbers.get(i), scalarFirst));
        }
        Trajectory trajectory = trajectory(file, times.seconds(), poses);
        return new TrajectoryFile(
                euroc ? Kind.EUROC : Kind.TUM, trajectory, times.sure(), named.isPresent() || euroc, notices);
    }

    private static Pose quaternionPose(TextFile.Line line, double[] row, boolean scalarFirst) {
        int x = scalarFirst ? 5 : 4;
        Optional<Rotation> turn = Rotation.ofUnitQuaternion(row[x], row[x + 1], row[x + 2], row[scalarFirst ? 4 : 7]);
        if (turn.isEmpty()) {
            String fault = Arrays.stream(row, 4, 8).allMatch(value -> value == 0) ? "zero" : "not of length 1";
            throw line.error("the quaternion is " + fault + "; are the columns in the usual order?");
        }
        return new Pose(turn.get(), new Vec3(row[1], row[2], row[3]));
    }

    /** From the first three rows of a 4x4 matrix. */
    static Pose matrixPose(TextFile.Line line, double[] m) {
        double[] matrix = {m[0], m[1], m[2], m[4], m[5], m[6], m[8], m[9], m[10]};
        if (!(Math.abs(Vec3.at(matrix, 0).cross(Vec3.at(matrix, 1)).dot(Vec3.at(matrix, 2)) - 1) <= 0.05)) {
            throw line.error("the first three columns of this matrix are no rotation");
        }
        return new Pose(Rotation.nearest(matrix), new Vec3(m[3], m[7], m[11]));
    }
}
