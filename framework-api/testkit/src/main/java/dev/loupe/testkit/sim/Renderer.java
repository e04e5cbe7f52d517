package dev.loupe.testkit.sim;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.Image;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import java.util.List;
import java.util.SplittableRandom;

/** Pictures of a town through any camera model, with seeded sensor noise. Safe to use from any thread. */
public final class Renderer {
    private static final int MAX_NOISE_GREY_LEVELS = 2;

    private final Town town;
    private final int width;
    private final int height;
    private final double[] rays;
    private final double spread;

    public Renderer(Town town, CameraModel camera) {
        this.town = town;
        width = camera.width();
        height = camera.height();
        spread = camera.pixelAngle();
        rays = new double[3 * width * height];
        for (int i = 0; i < width * height; i++) {
            int row = i / width;
            camera.unproject(i % width, row).store(rays, i);
        }
    }

    /** Black where the lens sees nothing. One pose and seed always give one picture. */
    public Image render(Pose worldFromCamera, long noiseSeed) {
        return render(worldFromCamera, noiseSeed, List.of());
    }

    /** The same, with vans in the street. */
    public Image render(Pose worldFromCamera, long noiseSeed, List<Van> traffic) {
        SplittableRandom random = new SplittableRandom(noiseSeed);
        byte[] grey = new byte[width * height];
        for (int i = 0; i < grey.length; i++) {
            Vec3 ray = worldFromCamera.rotation().apply(Vec3.at(rays, i));
            if (ray.isFinite()) {
                double value = town.shade(worldFromCamera.translation(), ray, spread, traffic)
                        + MAX_NOISE_GREY_LEVELS * (2 * random.nextDouble() - 1);
                grey[i] = (byte) Math.round(value);
            }
        }
        return Image.of(grey, width, height);
    }

    /** The pictures along a route, ten a second. The source does not reveal the poses. */
    public FrameSource film(List<Pose> route) {
        return new ListSource(width, height, route.size(), index -> render(route.get(index), index));
    }
}
