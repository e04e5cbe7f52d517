package dev.loupe.cli.eval;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FileScoreTest {
    @TempDir
    private Path folder;

    private final List<String> notices = new ArrayList<>();

    /** A drive at 10 m/s that winds and rolls. */
    private static Pose poseAt(double t) {
        return new Pose(
                Rotation.exp(new Vec3(0.2 * Math.sin(t / 2), 0.1 * t, 0.3)),
                new Vec3(20 * Math.sin(t / 5), Math.cos(t / 3), 10 * t));
    }

    /** The row has {@code %1$s} for the time, then x, y, z, qx, qy, qz and qw. */
    private Path file(String heading, String row, double first, double step, double perSecond) throws IOException {
        return Files.write(
                Files.createTempFile(folder, "poses", ".txt"),
                Stream.concat(
                                Stream.of(heading),
                                DoubleStream.iterate(first, t -> t < 30, t -> t + step)
                                        .mapToObj(t -> {
                                            Vec3 p = poseAt(t).translation();
                                            double[] q = poseAt(t).rotation().quaternion();
                                            return String.format(
                                                    Locale.ROOT,
                                                    row,
                                                    t * perSecond,
                                                    p.x(),
                                                    p.y(),
                                                    p.z(),
                                                    q[0],
                                                    q[1],
                                                    q[2],
                                                    q[3]);
                                        }))
                        .toList());
    }

    private Path tum(double first, double step) throws IOException {
        return file("", "%s %s %s %s %s %s %s %s", first, step, 1);
    }

    private Map<Figure, Double> score(Path truth, Path estimate, @Nullable Integer offset) {
        return new FileScore(null, offset, 0, notices::add).of(truth, estimate);
    }

    private Map<Figure, Double> score(Path truth, Path estimate) {
        return score(truth, estimate, null);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "qw,qx,qy,qz,status,time,x,y,z | %8$s,%5$s,%6$s,%7$s,well tracked,%1$s,%2$s,%3$s,%4$s | 1",
                "'# timestamp [ms] tz ty tx q_w q_x q_y q_z' | %1$s %4$s %3$s %2$s %8$s %5$s %6$s %7$s | 1e3",
                "note;t;pos.x;pos.y;pos.z;q0;q1;q2;q3 | ;%1$s;%2$s;%3$s;%4$s;%8$s;%5$s;%6$s;%7$s | 1e6",
                "'' | %s %s %s %s %s %s %s %s frame.png | 1",
                "'' | %1$s,%2$s,%3$s,%4$s,%8$s,%5$s,%6$s,%7$s,0,0,0, | 1e9"
            })
    void columnsAreFoundByTheirNamesOrTheirNumber(String heading, String row, double perSecond) throws IOException {
        Map<Figure, Double> figures = score(tum(0, 0.1), file(heading, row, 0, 0.1, perSecond));
        assertThat(figures.get(Figure.ATE_SE3) + figures.get(Figure.ROT_RMSE)).isLessThan(1e-4);
        assertThat(figures).containsEntry(Figure.COVERAGE, 1.0);
    }

    @Test
    void aTitleAndARowOfUnitsArePassedOver() throws IOException {
        Path sheet = file("sep=,\nMy run\ntime,x,y,z,qx,qy,qz,qw\ns,m,m,m,,,,", "%s,%s,%s,%s,%s,%s,%s,%s", 0, 0.1, 1);
        assertThat(Trajectory.read(sheet).poses())
                .isEqualTo(Trajectory.read(tum(0, 0.1)).poses());
    }

    @Test
    void anUnnamedQuaternionWithItsScalarFirstIsPointedOut() throws IOException {
        score(tum(0, 0.1), file("", "%1$s %2$s %3$s %4$s %8$s %5$s %6$s %7$s", 0, 0.1, 1));
        assertThat(notices).singleElement().asString().contains("quaternion's order", "w first");
    }

    @ParameterizedTest
    @CsvSource({"0.5, 0.2, 0.5", "0.01, 0.03, 0.1", "0.5, 0.02, 0.05"})
    void timesThatDifferAreInterpolated(double truthStep, double first, double step) throws IOException {
        Map<Figure, Double> figures = score(tum(0, truthStep), tum(first, step));
        assertThat(figures.get(Figure.ATE_SE3)).isLessThan(0.03);
        assertThat(figures.get(Figure.T_REL)).isLessThan(0.2);
        assertThat(figures.get(Figure.COVERAGE)).isGreaterThan(0.98);
    }

    @Test
    void filesOnOneClockArePairedRowByRow() throws IOException {
        Path truth = tum(0, 0.1);
        Path some = tum(2, 0.2);
        assertThat(score(truth, some)).isEqualTo(Score.of(Trajectory.read(truth), Trajectory.read(some)));
        assertThat(score(truth, tum(0, 9)).get(Figure.ATE_SE3)).isLessThan(1e-6);
    }

    @Test
    void kittiFilesOfTwoLengthsAreNamedAndTakeAnOffset() throws IOException {
        String row = "1 0 0 %2$s 0 1 0 %3$s 0 0 1 %4$s";
        Path truth = file("", row, 0, 0.25, 1);
        Path late = file("", row, 3, 0.25, 1);
        assertThat(score(truth, late, 12).get(Figure.ATE_SE3)).isLessThan(1e-6);
        assertThat(notices).isEmpty();
        score(truth, late);
        assertThat(notices.get(0)).contains("has 120 poses", "has 108", "--offset");
    }
}
