package dev.loupe.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.loupe.api.input.Calibration;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.testkit.FakeContext;
import dev.loupe.testkit.Samples;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RivalsTest {
    private static final Calibration LONG = Calibration.ofFieldOfView(640, 480, 15);
    private static final double RANGE = 12;

    /** A cube of points on a turntable; a negative depth mirrors it. */
    private static FilmedWall.Scene turntable(double range, double depth, double degreesPerFrame) {
        Samples samples = new Samples(2);
        List<Vec3> points = Stream.generate(
                        () -> new Vec3(samples.uniform(-1, 1), samples.uniform(-1, 1), depth * samples.uniform(-1, 1)))
                .limit(80)
                .toList();
        return new FilmedWall.Scene(points, id -> {
            Rotation turn = Rotation.exp(new Vec3(0, Math.toRadians(degreesPerFrame * id), 0));
            return new Pose(turn, turn.apply(new Vec3(0, 0, -range)));
        });
    }

    private static FilmedWall mapped(Calibration used, FilmedWall.Scene scene) {
        return new FilmedWall(used, frame -> LONG, samples -> turntable(RANGE, 1, 4), real -> scene);
    }

    private static Optional<Rivals.Rival> rivalOf(FilmedWall pass) {
        Devices devices = new Devices(pass, pass.map, frame -> 1);
        return new Rivals(pass.map, FilmedWall.OPTIONS.twoViewSolver(), FilmedWall.OPTIONS.solver())
                .find(new LensEstimation(FilmedWall.OPTIMIZER, pass, devices), true);
    }

    @Test
    void theRightMapHasNone() {
        assertThat(rivalOf(mapped(LONG, turntable(RANGE, 1, 4)))).isEmpty();
        assertThat(rivalOf(new FilmedWall(FilmedWall.LENS, frame -> FilmedWall.LENS)))
                .isEmpty();
    }

    @Test
    void aDeepSceneUnderAShortLensLosesToTheTruth() {
        Calibration guess = LensUnknowns.zoomed(LONG, 0.25);
        Rivals.Rival rival =
                rivalOf(mapped(guess, turntable(RANGE / 4, 1.5, 2))).orElseThrow();
        assertThat(rival.wins()).isTrue();
        assertThat(rival.fitted().lenses().get(0).number("fx")).isCloseTo(LONG.number("fx"), withinPercentage(10));
    }

    @Test
    void aLongLensIsFoundFromAMapThatIsBothMirroredAndUnderAWideOne() {
        Rivals.Rival rival = rivalOf(mapped(LensUnknowns.zoomed(LONG, 0.15), turntable(RANGE / 4, -1.5, -2)))
                .orElseThrow();
        assertThat(rival.wins()).isTrue();
        assertThat(rival.fitted().lenses().get(0).number("fx")).isCloseTo(LONG.number("fx"), withinPercentage(10));
    }

    @Test
    void aMapThatIsReversedInDepthIsAReasonEvenUnderTheRightLens() {
        FilmedWall pass = mapped(LONG, turntable(RANGE, -1, -4));
        pass.held = true;
        FakeContext context = new FakeContext();
        new SelfCalibration(FilmedWall.OPTIONS, pass.map, context).conclude(pass);
        assertThat(context.doubts())
                .singleElement()
                .asString()
                .contains("rival-solution", "mirror image in depth fits the footage better");
    }
}
