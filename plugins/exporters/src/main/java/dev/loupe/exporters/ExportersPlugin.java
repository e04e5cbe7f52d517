package dev.loupe.exporters;

import dev.loupe.api.plugin.LoupePlugin;
import java.util.List;

/** The exporters. */
public final class ExportersPlugin implements LoupePlugin {
    @Override
    public List<Class<?>> parts() {
        return List.of(
                TrajectoryExporter.class,
                FramesExporter.class,
                SummaryExporter.class,
                PlyExporter.class,
                ColmapExporter.class,
                NerfstudioExporter.class,
                G2oExporter.class,
                PlotExporter.class);
    }
}
