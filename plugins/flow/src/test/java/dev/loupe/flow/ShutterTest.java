package dev.loupe.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.common.collect.Iterables;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.slam.FramePose;
import dev.loupe.flow.Scene.Shot;
import dev.loupe.testkit.Samples;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShutterTest {
    /** The readout time that the map has after a walk with a shaking hand, and the last frame's inliers. */
    private static double[] walk(double readout) {
        Walk walk = Walk.underWay();
        FramePose last = null;
        for (int i = 1; i <= 40; i++) {
            double turnPerFrame = 0.06 * 0.5 * Math.sin(0.5 * i);
            Shot shot = Shot.at(i * Walk.STEP).turned(0.06 * (1 - Math.cos(0.5 * i)));
            last = Iterables.getLast(walk.take(shot.swept(new Vec3(0, readout * turnPerFrame, 0))));
            assertThat(walk.context.cameras().zoomAt(last.frame())).isOne();
        }
        return new double[] {walk.store.cameraOf(0).correction().readoutDown(), last.inliers()};
    }

    @Test
    void aRollingShutterIsFoundAndIsNoZoom() {
        double[] found = walk(0.8);
        assertThat(found[0]).isCloseTo(0.8, within(0.15));
        assertThat(found[1]).isGreaterThan(0.9 * walk(0)[1]);
    }

    @Test
    void aGlobalShutterHasNoReadoutTime() {
        assertThat(walk(0)[0]).isZero();
    }

    @Test
    void sweepsThatDoNotGoWithTheTurnsAreNoise() {
        Samples samples = new Samples(1);
        Shutter shutter = new Shutter(2e-3);
        for (int frame = 0; frame < 500; frame++) {
            shutter.add(samples.vector(0.02), samples.vector(0.02), new Vec3(1e-3, 1e-3, 1e-3));
        }
        assertThat(shutter.readout()).isZero();
    }

    @ParameterizedTest
    @CsvSource({"0.002, 0", "0.02, 0.2"})
    void aReadoutTimeIsTakenUpOnlyIfItMovesThePicture(double turnSigma, double readout) {
        Samples samples = new Samples(1);
        Shutter shutter = new Shutter(2e-3);
        for (int frame = 0; frame < 100; frame++) {
            Vec3 turn = samples.vector(turnSigma);
            shutter.add(turn, turn.times(0.2).plus(samples.vector(1e-4)), new Vec3(1e-4, 1e-4, 1e-4));
        }

        assertThat(shutter.readout()).isCloseTo(readout, within(0.005));
    }
}
