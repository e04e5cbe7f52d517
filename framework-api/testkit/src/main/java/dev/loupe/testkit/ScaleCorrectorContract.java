package dev.loupe.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.Image;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.ScaleCorrector;
import dev.loupe.api.slam.ScaleEstimate;
import dev.loupe.testkit.sim.ListSource;
import dev.loupe.testkit.sim.Route;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** What every {@link ScaleCorrector} that works from the camera's height must do. Extend it in a test class. */
@ExtendWith(StatesRule.class)
public abstract class ScaleCorrectorContract {
    private static final double METRES_PER_UNIT = 2.5;
    private static final List<Pose> ROUTE = Route.straight(24, 0.8);
    private static final List<Image> PICTURES =
            ROUTE.stream().map(pose -> Views.RENDERER.render(pose, 0)).toList();

    protected ScaleCorrectorContract() {}

    protected abstract ScaleCorrector scaleCorrector(MapView map, CameraModel camera, RunContext context);

    /** The metres in the world's unit by the first estimate, on a drive in which every frame is a keyframe. */
    private OptionalDouble firstEstimate(RunContext context) {
        RoadMap map = new RoadMap(ROUTE, METRES_PER_UNIT);
        ScaleCorrector corrector = scaleCorrector(map, Views.CAMERA, context);
        for (int i = 0; i < ROUTE.size(); i++) {
            map.grow();
            Optional<ScaleEstimate> estimate = corrector.estimate(
                    new Frame(i, i / ListSource.RATE, PICTURES.get(i)), new FramePose(i, i, Pose.IDENTITY, 100));
            if (estimate.isPresent() && estimate.get() instanceof ScaleEstimate.Gradual gradual) {
                assertThat(gradual.metresPerUnit().keySet())
                        .allMatch(keyframe -> keyframe >= 0 && keyframe < map.keyframeCount());
                return gradual.metresPerUnit().values().stream()
                        .mapToDouble(Double::doubleValue)
                        .average();
            }
            if (estimate.isPresent() && estimate.get() instanceof ScaleEstimate.Step step) {
                assertThat(step.firstKeyframe()).isBetween(0, i);
                return OptionalDouble.of(step.factor());
            }
        }
        return OptionalDouble.empty();
    }

    @Test
    void measuresTheUnitToATenth() {
        assertThat(firstEstimate(new FakeContext(Route.CAMERA_HEIGHT)).orElse(0))
                .isBetween(0.9 * METRES_PER_UNIT, 1.1 * METRES_PER_UNIT);
    }

    @Test
    void followsTheHeightThatIsGiven() {
        assertThat(firstEstimate(new FakeContext(2 * Route.CAMERA_HEIGHT)).orElse(0))
                .isBetween(1.8 * METRES_PER_UNIT, 2.2 * METRES_PER_UNIT);
    }

    @Test
    void saysNothingWithoutAHeight() {
        assertThat(firstEstimate(new FakeContext())).isEmpty();
    }
}
