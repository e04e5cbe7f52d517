package dev.loupe.features;

import dev.loupe.api.feature.Detector;
import dev.loupe.api.input.Image;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.testkit.FakeCamera;
import dev.loupe.testkit.sim.Renderer;
import dev.loupe.testkit.sim.Town;

/** Test images. */
final class Pictures {
    static final int WIDTH = 400;
    static final int HEIGHT = 300;

    private static final Renderer RENDERER = new Renderer(Town.of(1), new FakeCamera(WIDTH, HEIGHT, 600));

    private Pictures() {}

    /** A wall, with the camera rolled about its axis by some radians. */
    static Image wall(double roll, long noise) {
        Rotation facing = Rotation.exp(new Vec3(0, Math.PI / 2, 0)).times(Rotation.exp(new Vec3(0, 0, roll)));
        return RENDERER.render(new Pose(facing, new Vec3(-6, -5, 20)), noise);
    }

    static Image drawn(java.util.function.IntBinaryOperator greyAt) {
        byte[] grey = new byte[WIDTH * HEIGHT];
        for (int i = 0; i < grey.length; i++) {
            grey[i] = (byte) greyAt.applyAsInt(i % WIDTH, i / WIDTH);
        }
        return Image.of(grey, WIDTH, HEIGHT);
    }

    static Detector fast(int count, int levels, int cells) {
        return new FastDetector(new FastDetector.Options(10, count, levels, 1.3, cells, 0));
    }
}
