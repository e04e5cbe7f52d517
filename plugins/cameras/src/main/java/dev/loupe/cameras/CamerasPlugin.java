package dev.loupe.cameras;

import dev.loupe.api.plugin.LoupePlugin;
import java.util.List;

/** The lens models. */
public final class CamerasPlugin implements LoupePlugin {

    @Override
    public List<Class<?>> parts() {
        return List.of(
                PinholeCamera.class,
                FisheyeCamera.class,
                UnifiedCamera.class,
                DoubleSphereCamera.class,
                FovCamera.class,
                EquirectangularCamera.class,
                SplineCamera.class);
    }
}
