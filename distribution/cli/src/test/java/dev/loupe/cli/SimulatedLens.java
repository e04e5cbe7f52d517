package dev.loupe.cli;

import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.Image;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.testkit.sim.Renderer;
import dev.loupe.testkit.sim.Town;
import java.util.List;
import java.util.stream.IntStream;

/** A walk filmed through a known lens. {@code degrees} is the field of view across the longer side. */
record SimulatedLens(String model, double degrees, boolean portrait) {
    static final int FRAMES = 100;

    private static final int LONG = 560;
    private static final int SHORT = 420;

    int width() {
        return portrait ? SHORT : LONG;
    }

    int height() {
        return portrait ? LONG : SHORT;
    }

    double focal() {
        double half = Math.toRadians(degrees) / 2;
        return LONG / 2.0 / (model.equals("fisheye") ? half : Math.tan(half));
    }

    Calibration calibration() {
        return Calibration.ofFieldOfView(width(), height(), 90)
                .with("model", model)
                .with("fx", focal())
                .with("fy", focal());
    }

    /** Along a street, looking about as a hand does. */
    static List<Pose> route() {
        return IntStream.range(0, FRAMES)
                .mapToObj(i -> new Pose(
                        Rotation.exp(new Vec3(0, 0.5 + 0.5 * Math.sin(i / 14.0), 0))
                                .times(Rotation.exp(new Vec3(0.12 * Math.sin(i / 9.0), 0, 0.08 * Math.sin(i / 17.0)))),
                        new Vec3(Math.sin(i / 20.0) - 1, -1.6, 8 + 0.16 * i)))
                .toList();
    }

    List<Image> film() {
        return film(calibration(), 0, FRAMES);
    }

    /** Some frames of the route. */
    static List<Image> film(Calibration lens, int first, int end) {
        Renderer renderer = new Renderer(
                Town.of(5),
                Scenes.LOUPE.camera(lens, (int) lens.number("width"), (int) lens.number("height"), notice -> {}));
        List<Pose> route = route();
        return IntStream.range(first, end)
                .parallel()
                .mapToObj(i -> renderer.render(route.get(i), i))
                .toList();
    }
}
