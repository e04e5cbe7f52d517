package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.Image;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.output.TrackingBreak;
import dev.loupe.cli.eval.Figure;
import dev.loupe.cli.eval.Trajectory;
import dev.loupe.runtime.Footage;
import dev.loupe.runtime.RunListener;
import dev.loupe.runtime.RunSettings;
import dev.loupe.testkit.Recordings;
import dev.loupe.testkit.sim.ListSource;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The default pipeline on what people film: frames far apart, stills, bare walls and cuts. Each runs with one seed, and
 * the benchmark {@code filmed} bounds the others.
 */
class FilmedRecordingsIT {
    private static Trial.Outcome run(String recording, Alteration change, double coverage) {
        Trial.Outcome outcome = new Trial("general", recording).with(change).run(0, 2);
        System.out.println(recording + " " + change.name() + ": " + outcome.coverage() + " " + outcome.figures());
        assertThat(outcome.coverage()).isGreaterThanOrEqualTo(coverage);
        assertThat(outcome.falseLoops()).as("false loops").isZero();
        return outcome;
    }

    private static RunResult run(List<Image> pictures, Footage takenFrom, String... overrides) {
        CameraModel camera = takenFrom.camera();
        Footage footage =
                new Footage(new ListSource(camera.width(), camera.height(), pictures.size(), pictures::get), camera);
        return Scenes.LOUPE
                .run(
                        Scenes.LOUPE.pipeline("general", List.of(overrides)),
                        footage,
                        RunSettings.defaults(),
                        new RunListener() {})
                .result();
    }

    private static List<Image> firstPictures(Footage footage, int count) {
        return Stream.generate(footage.frames()::next)
                .limit(count)
                .map(frame -> frame.orElseThrow().image())
                .toList();
    }

    private static void assertLoop(RunResult result, int laterFrom, int earlierUpTo) {
        assertThat(result.loops())
                .anyMatch(loop -> result.map().keyframe(loop.keyframe()).frame() >= laterFrom
                        && result.map().keyframe(loop.matchedKeyframe()).frame() <= earlierUpTo);
    }

    @LongTest
    @Test
    void aRideRoundACampusIsOneClosedLoop() {
        Trial.Outcome outcome = run("campus-loop", Alteration.NONE, 0.99);
        assertLoop(outcome.result(), 450, 50);
        assertThat(outcome.longestStep()).isLessThan(2);
    }

    @LongTest
    @Test
    void aBuildingsBackIsNotFoldedOntoItsFront() {
        Trial.Outcome outcome = run("courthouse", Alteration.NONE, 0.99);
        assertThat(outcome.figures().get(Figure.ATE_SIM3)).isLessThan(0.055);
    }

    /** At frame 86, after a turn on the spot, the false motion has more inliers. Taking it gives 2.8 degrees. */
    @LongTest
    @Test
    void ofTheTwoMotionsThatAWallAllowsTheOneThatFitsMoreCloselyIsTaken() {
        try (Footage footage =
                new Trial("general", "courthouse").with(Alteration.from(74)).open()) {
            RunResult result = run(firstPictures(footage, 18), footage, "seed=4", "refiner=none");

            Trajectory truth = Trajectory.read(RealRun.findTruth("courthouse").orElseThrow());
            assertThat(Scenes.score(result, truth.poses().subList(74, 92)).get(Figure.ROT_RMSE))
                    .isLessThan(1);
        }
    }

    @LongTest
    @Test
    void aRoomWithBareWallsIsClosedWhereItsStartIsSeenRolledAndFromFarther() {
        Trial.Outcome outcome = new Trial("general", "arkit-room").run(0, 2);
        assertThat(outcome.coverage()).isOne();
        assertThat(outcome.falseLoops()).isZero();
        assertLoop(outcome.result(), 1740, 200);
        assertThat(outcome.figures().get(Figure.ATE_SIM3)).isLessThan(0.075);
        // This seed gives 2.3 degrees. The benchmark holds the median of five to 2.5.
        assertThat(outcome.figures().get(Figure.ROT_RMSE)).isLessThan(3);
    }

    @LongTest
    @Test
    void aSurveyFlight() {
        Trial.Outcome outcome = run("drone-village", Alteration.NONE, 0.99);
        assertThat(outcome.figures().get(Figure.ATE_SIM3)).isLessThan(0.65);
    }

    /** Few landmarks last through three such frames. Where those alone give each step its length, the error is 26 m. */
    @LongTest
    @Test
    void aFrameEveryTenMetresKeepsTheScale() {
        Alteration sparse = new Alteration("one frame in 10 from frame 1400", 1400, 10, false, 1, false);
        assertThat(run("kitti00", sparse, 1).figures().get(Figure.ATE_SIM3)).isLessThan(2);
    }

    @LongTest
    @Test
    void everyFifteenthFrameOfRedkitchen() {
        assertThat(run("redkitchen", Alteration.every(15), 0.98).figures().get(Figure.ATE_SIM3))
                .isLessThan(0.055);
    }

    @LongTest
    @Test
    void twoStreetsSplicedStayApartAndACutBackRejoins() {
        List<Image> pictures = new ArrayList<>();
        try (Footage footage = new Trial("general", "kitti00").open()) {
            List<Image> all = firstPictures(footage, 460);
            Stream.of(all.subList(0, 80), all.subList(400, 460), all.subList(30, 100))
                    .forEach(pictures::addAll);
            RunResult result = run(pictures, footage);
            assertThat(result.frames())
                    .allMatch(frame -> frame.map() == (frame.index() >= 80 && frame.index() < 140 ? 2 : 1));
            assertThat(result.breaks())
                    .map(TrackingBreak::frame, TrackingBreak::cause)
                    .containsExactly(tuple(80, TrackingBreak.Cause.CUT), tuple(140, TrackingBreak.Cause.CUT));
        }
    }

    /** Where poses guide the matching in its noise, the orbit comes out several degrees short. */
    @LongTest
    @Test
    void aPlainCabinetOnAPlainFloorIsTrackedByItsLocalContrast() {
        Trial.Outcome outcome = run("cabinet", Alteration.from(36), 1);

        assertThat(outcome.figures().get(Figure.ROT_RMSE)).isLessThan(0.8);
    }

    /** Its rings of photos have jumps, after which a look-alike view from the far side gathers hundreds of inliers. */
    @LongTest
    @Test
    void noPhotoOfATempleIsPutOnItsFarSide(@TempDir Path out) {
        Invocation.here("run", Recordings.path("temple/images"), "--out", out, "--strict")
                .exits(0);
        new RealRun("temple", new Results(out)).holds(1, Map.of(Figure.ATE_SIM3, 0.0015, Figure.ROT_RMSE, 0.2));
    }

    @LongTest
    @Test
    void aStabilisersWarpIsNoRigidScene(@TempDir Path out) {
        assertThat(Invocation.here(
                                "run",
                                Recordings.path("courtyard/stabilised.mp4"),
                                "--frames=0:120",
                                "--out",
                                out,
                                "--strict")
                        .exits(4)
                        .out())
                .contains("not-rigid");
    }
}
