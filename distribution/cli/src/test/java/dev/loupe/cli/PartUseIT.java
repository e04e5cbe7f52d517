package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.input.Image;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.output.FrameResult;
import dev.loupe.api.output.PartUse;
import dev.loupe.api.output.RunResult;
import dev.loupe.cli.eval.Figure;
import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PartUseIT {
    private static final List<Pose> ROUTE = Route.straight(16, 0.8);
    private static final List<Image> PICTURES = Scenes.render(Town.of(1), ROUTE);

    private static List<Optional<Pose>> poses(String... overrides) {
        return Scenes.run(PICTURES, "general", overrides).frames().stream()
                .map(FrameResult::worldFromCamera)
                .toList();
    }

    @LongTest
    @ParameterizedTest
    @ValueSource(strings = {"poseSolver=epnp", "keyframePolicy={\"type\": \"interval\", \"frames\": 1}"})
    void aSwapChangesOrdinaryFrames(String swap) {
        assertThat(poses("refiner=none", swap))
                .isNotEqualTo(poses("refiner=none"))
                .allMatch(Optional::isPresent);
    }

    @Test
    void aPartThatWasSetAndNeverCalledIsNamed() {
        assertThat(Scenes.run(PICTURES, "general").warnings()).isEmpty();
        RunResult result = Scenes.run(PICTURES, "general", "relocalizer=place", "poseSolver=epnp");
        assertThat(result.warnings()).singleElement().asString().contains("relocalizer", "never called");
        assertThat(result.parts())
                .containsEntry("relocalizer", new PartUse("place", 0))
                .containsEntry("tracker", new PartUse("flow", PICTURES.size()));
    }

    @LongTest
    @Test
    void keyframesKeepTheSizeAndDirectionOfTheirKeypoints() {
        MapView map = Scenes.run(PICTURES, "general", "detector=sift", "descriptor=sift", "refiner=none")
                .map();
        Keypoints points = map.keyframe(map.keyframeCount() - 1).features().keypoints();
        assertThat(IntStream.range(0, 100).mapToDouble(points::angle).distinct().count())
                .isGreaterThan(80);
        assertThat(IntStream.range(0, 100)
                        .mapToDouble(points::diameter)
                        .distinct()
                        .count())
                .isGreaterThan(50);
    }

    @LongTest
    @ParameterizedTest
    @ValueSource(strings = {"general", "drive", "lim", "song", "rittums", "tardif"})
    void aPipelineFileThatTheReleaseWroteStillRuns(String name) {
        RunResult result = Scenes.runInMetres(PICTURES, Fixtures.pipeline(name).toString());
        assertThat(result.largestMapFrames()).isEqualTo(PICTURES.size());
        assertThat(Scenes.score(result, ROUTE).get(Figure.ATE_SIM3)).isLessThan(0.2);
    }
}
