package dev.loupe.cli;

import com.google.common.cache.CacheBuilder;
import com.google.common.cache.CacheLoader;
import com.google.common.cache.LoadingCache;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.Image;
import dev.loupe.api.math.Pose;
import dev.loupe.testkit.sim.Renderer;
import dev.loupe.testkit.sim.Town;
import java.util.AbstractList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.RandomAccess;
import java.util.concurrent.ConcurrentHashMap;

/** A route's pictures. Each is rendered when it is first read, and shared with other tests that take the same one. */
final class SharedPictures extends AbstractList<Image> implements RandomAccess {
    private static final int MAX_SHARED_PICTURES = 2500;

    private record Scene(Town town, double k1) {}

    /** Renderers are compared by identity, and each scene has one. */
    private record Shot(Renderer renderer, Pose worldFromCamera, int noiseSeed) {}

    private static final Map<Scene, Renderer> RENDERERS = new ConcurrentHashMap<>();
    private static final LoadingCache<Shot, Image> SHARED = CacheBuilder.newBuilder()
            .maximumSize(MAX_SHARED_PICTURES)
            .build(CacheLoader.from(shot -> shot.renderer().render(shot.worldFromCamera(), shot.noiseSeed())));

    private final Renderer renderer;
    private final List<Pose> route;

    /** Keeps each picture the same object after the shared cache has dropped it. */
    private final Image[] taken;

    /** The lens has the radial distortion {@code k1}. */
    SharedPictures(Town town, List<Pose> route, double k1) {
        this.renderer = RENDERERS.computeIfAbsent(new Scene(town, k1), SharedPictures::renderer);
        this.route = List.copyOf(route);
        this.taken = new Image[route.size()];
    }

    private static Renderer renderer(Scene scene) {
        Map<String, Object> lens =
                new HashMap<>(Calibration.ofFieldOfView(Scenes.WIDTH, Scenes.HEIGHT, Scenes.FIELD_OF_VIEW)
                        .values());
        lens.put("distortion", List.of(scene.k1(), 0, 0, 0));
        return new Renderer(
                scene.town(),
                Scenes.LOUPE.camera(new Calibration("true lens", lens), Scenes.WIDTH, Scenes.HEIGHT, notice -> {}));
    }

    @Override
    public synchronized Image get(int index) {
        if (taken[index] == null) {
            taken[index] = SHARED.getUnchecked(new Shot(renderer, route.get(index), index));
        }
        return taken[index];
    }

    @Override
    public int size() {
        return taken.length;
    }
}
