package dev.loupe.telemetry;

import dev.loupe.api.plugin.LoupePlugin;
import java.util.List;

/** The telemetry readers. */
public final class TelemetryPlugin implements LoupePlugin {
    @Override
    public List<Class<?>> parts() {
        return List.of(
                GoProReader.class,
                DjiSrtReader.class,
                ExifReader.class,
                GpxReader.class,
                NmeaReader.class,
                CsvReader.class);
    }
}
