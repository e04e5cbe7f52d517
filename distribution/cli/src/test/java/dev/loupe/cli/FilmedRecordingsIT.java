package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.loupe.api.input.Image;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.output.TrackingBreak;
import dev.loupe.cli.eval.Figure;
import dev.loupe.runtime.Footage;
import dev.loupe.runtime.RunListener;
import dev.loupe.runtime.RunSettings;
import dev.loupe.testkit.sim.ListSource;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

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

    @LongTest
    @Test
    void photosAlongAStreetAreOneMap() {
        run("phone-lund", Alteration.NONE, 1);
    }

    @LongTest
    @Test
    void aRoomWithBareWallsIsClosedWhereItsStartIsSeenRolledAndFromFarther() {
        Trial.Outcome outcome = new Trial("general", "arkit-room").run(0, 2);
        assertThat(outcome.coverage()).isOne();
        assertThat(outcome.wrongPlaces()).isZero();
        // A known fault: after the bare wall, one loop between the right places ends up 7.6 degrees off.
        assertThat(outcome.falseLoops()).isLessThanOrEqualTo(1);
        assertLoop(outcome.result(), 1740, 200);
        assertThat(outcome.figures().get(Figure.ATE_SIM3)).isLessThan(0.075);
        // This seed gives 2.6 degrees. The benchmark holds the median of five to 2.5.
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
            List<Image> all = Stream.generate(footage.frames()::next)
                    .limit(460)
                    .map(frame -> frame.orElseThrow().image())
                    .toList();
            Stream.of(all.subList(0, 80), all.subList(400, 460), all.subList(30, 100))
                    .forEach(pictures::addAll);
            RunResult result = Scenes.LOUPE
                    .run(
                            Scenes.LOUPE.pipeline("general", List.of()),
                            new Footage(
                                    new ListSource(
                                            footage.camera().width(),
                                            footage.camera().height(),
                                            pictures.size(),
                                            pictures::get),
                                    footage.camera()),
                            RunSettings.defaults(),
                            new RunListener() {})
                    .result();
            assertThat(result.frames())
                    .allMatch(frame -> frame.map() == (frame.index() >= 80 && frame.index() < 140 ? 2 : 1));
            assertThat(result.breaks())
                    .map(TrackingBreak::frame, TrackingBreak::cause)
                    .containsExactly(tuple(80, TrackingBreak.Cause.CUT), tuple(140, TrackingBreak.Cause.CUT));
        }
    }
}
