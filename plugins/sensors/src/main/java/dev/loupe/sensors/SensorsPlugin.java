package dev.loupe.sensors;

import dev.loupe.api.plugin.LoupePlugin;
import java.util.List;

/** The scale correctors that use telemetry, and the geographic exporters. */
public final class SensorsPlugin implements LoupePlugin {
    public SensorsPlugin() {}

    @Override
    public List<Class<?>> parts() {
        return List.of(
                GpsCorrector.class,
                ImuCorrector.class,
                SpeedCorrector.class,
                DistanceCorrector.class,
                ChainCorrector.class,
                PlaceExporter.class,
                GeoJsonExporter.class,
                GpxExporter.class,
                KmlExporter.class,
                LasExporter.class);
    }
}
