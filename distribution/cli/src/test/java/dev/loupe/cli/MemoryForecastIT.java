package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.input.Image;
import dev.loupe.runtime.Footage;
import dev.loupe.runtime.RunListener;
import dev.loupe.runtime.RunSettings;
import dev.loupe.testkit.sim.ListSource;
import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import java.util.List;
import org.junit.jupiter.api.Test;

class MemoryForecastIT {
    private static final List<Image> PICTURES = Scenes.render(Town.of(1), Route.straight(10, 0.1));

    /** Stops after the first forecast. */
    private static List<String> warnings(int promisedFrames) {
        int[] done = {0};
        return Scenes.LOUPE
                .run(
                        Scenes.LOUPE.pipeline("general", List.of()),
                        new Footage(
                                new ListSource(
                                        Scenes.WIDTH,
                                        Scenes.HEIGHT,
                                        promisedFrames,
                                        i -> PICTURES.get(Math.min(i, 99))),
                                Scenes.CAMERA),
                        RunSettings.defaults(),
                        new RunListener() {
                            @Override
                            public void frameDone(Progress progress) {
                                done[0]++;
                            }

                            @Override
                            public boolean shouldStop() {
                                return done[0] >= 100;
                            }
                        })
                .result()
                .warnings();
    }

    @LongTest
    @Test
    void anInputTooLongForTheHeapIsToldEarlyWithTheRemedy() {
        assertThat(warnings(2_000_000_000))
                .anyMatch(warning -> warning.contains("LOUPE_JAVA_OPTS=-Xmx") && warning.contains("--frames"));
        assertThat(warnings(200)).noneMatch(warning -> warning.contains("memory"));
    }
}
