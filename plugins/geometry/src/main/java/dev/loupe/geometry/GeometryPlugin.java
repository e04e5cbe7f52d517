package dev.loupe.geometry;

import dev.loupe.api.plugin.LoupePlugin;
import java.util.List;

/** The pose solvers, the pose refiner and the initialiser. */
public final class GeometryPlugin implements LoupePlugin {
    @Override
    public List<Class<?>> parts() {
        return List.of(
                DecoupledSolver.class,
                P3pSolver.class,
                EpnpSolver.class,
                FivePointSolver.class,
                EssentialSolver.class,
                InverseDepthRefiner.class,
                TwoViewInitializer.class);
    }
}
